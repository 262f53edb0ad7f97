/** Cleave's scheduler. It exports nothing: programs require {@code dev.cleave}. */
module dev.cleave.impl {
  requires transitive dev.cleave;
  requires com.google.common;
  requires java.management;
  requires jdk.jfr;
  requires static com.github.oshi;
  requires static com.google.errorprone.annotations;

  uses dev.cleave.ContextCarrier;

  provides dev.cleave.spi.SchedulerProvider with
      dev.cleave.impl.LocalScheduler;
}
