package dev.cleave.impl;

/** The classes that a JVM's first job needs. One that is left out only costs that job some time. */
final class FirstJobClasses {
  private FirstJobClasses() {}

  /**
   * Loads them, and initialises none. Those that are needed last come first, so that this thread
   * and the job's work from opposite ends, and do not wait for each other at every class.
   */
  static void load() {
    load("job", "Victims", "WaitSet$Sleeper", "Task$Second", "Pace", "TreeWalker", "CallerContext");
    load("pool", "Crew$Member", "Registry$Entry");
    load("kernel", "ResultList", "Join");
    load("queue", "ChaseLevDeque", "WorkQueues");
    load("job", "Task$Range", "Seat", "Team", "Limits", "FlightEvents", "Watchers", "Plan");
    load("kernel", "FixedLambdas", "RecursiveKernel", "Shape", "Lambda");
    load("job", "KeyedRequest", "Outcome", "Outcome$State", "Failures", "Failures$Note", "Spin");
    load("job", "LocalJob$1", "Preload", "LocalJob", "Worker", "WaitSet");
    load("pool", "Chain$Link", "Dispatcher$Ticket", "Watchdog$1", "Watchdog", "Crew", "Daemons");
    load("pool", "Chain", "Registry$Stripe", "Registry", "Daemons$CleanFactory", "Dispatcher");
  }

  private static void load(String layer, String... names) {
    ClassLoader loader = FirstJobClasses.class.getClassLoader();
    try {
      for (String name : names) {
        Class.forName("dev.cleave.impl." + layer + "." + name, /* initialize= */ false, loader);
      }
    } catch (ClassNotFoundException e) {
      throw new LinkageError("a class of the scheduler is missing", e);
    }
  }
}
