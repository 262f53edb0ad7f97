/** A divide-and-conquer skeleton. Start at {@link dev.cleave.DivideAndConquer}. */
@SuppressWarnings("module") // The scheduler is compiled after this module.
module dev.cleave {
  requires com.google.common;
  requires static com.google.errorprone.annotations;
  requires transitive org.jspecify;

  exports dev.cleave;
  exports dev.cleave.spi;
  exports dev.cleave.internal to
      dev.cleave.impl;

  uses dev.cleave.spi.SchedulerProvider;
}
