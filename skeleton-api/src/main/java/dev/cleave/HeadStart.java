package dev.cleave;

/**
 * Loads the scheduler on a second core while a new JVM links the program's first lambdas.
 *
 * <p>The thread changes no outcome: it reads no setting, makes no pool and runs no job. It ends by
 * itself, at about the time that a first job would.
 */
final class HeadStart implements Runnable {
  static {
    try {
      if (isWorthwhile()) {
        Thread thread =
            new Thread(null, new HeadStart(), "cleave-loader", 0, /* inheritThreadLocals= */ false);
        thread.setDaemon(true);
        thread.start();
      }
    } catch (RuntimeException | VirtualMachineError noThread) {
      // The first job loads what it needs.
    }
  }

  private HeadStart() {}

  /** Starts the thread, once in all. Call it from a class that is used just before lambdas are. */
  static void take() {
    // The static initialiser has done the work.
  }

  // Not under a container's loader, whose owner expects no thread, and may hold a lock that the
  // thread would need.
  private static boolean isWorthwhile() {
    ClassLoader system = ClassLoader.getSystemClassLoader();
    return !Providers.isFound()
        && HeadStart.class.getClassLoader() == system
        && system.isRegisteredAsParallelCapable()
        && Runtime.getRuntime().availableProcessors() > 1;
  }

  @Override
  public void run() {
    try {
      Providers.scheduler().loadClasses();
    } catch (RuntimeException | Error e) {
      // The first real use meets the same fault, and has a caller to tell.
    }
  }
}
