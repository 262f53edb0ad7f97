/** A divide-and-conquer skeleton. Start at {@link dev.cleave.DivideAndConquer}. */
module dev.cleave {
  requires com.google.common;
  requires static com.google.errorprone.annotations;
  requires transitive org.jspecify;

  exports dev.cleave;
  exports dev.cleave.spi;

  uses dev.cleave.spi.SchedulerProvider;
}
