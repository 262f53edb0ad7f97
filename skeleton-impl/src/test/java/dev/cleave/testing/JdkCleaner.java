package dev.cleave.testing;

import java.lang.ref.Cleaner;

/**
 * Stops the JDK's cleaner thread for the rest of a JVM's life. That thread lets go of objects some
 * time after a collection, which would put room back into a heap that a test has filled.
 *
 * <p>It uses a monitor and names no exception but {@code Exception}, so as to ready none of the
 * classes that the scheduler must ready for itself.
 */
final class JdkCleaner implements Runnable {
  static final String ACCESS = "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED";

  private boolean stopped;

  private JdkCleaner() {}

  /** Returns once the thread is waiting in {@link #run}. A second call would wait for good. */
  static void stop() {
    JdkCleaner action = new JdkCleaner();
    try {
      Class<?> factory = Class.forName("jdk.internal.ref.CleanerFactory");
      ((Cleaner) factory.getMethod("cleaner").invoke(null)).register(new Object(), action);
      System.gc();
      action.awaitStop();
    } catch (Exception e) {
      throw new AssertionError("cannot stop the JDK's cleaner; is " + ACCESS + " set?", e);
    }
  }

  private synchronized void awaitStop() throws Exception {
    while (!stopped) {
      wait();
    }
  }

  @Override
  public synchronized void run() {
    stopped = true;
    notifyAll();
    try {
      while (true) {
        wait();
      }
    } catch (Exception e) {
      throw new AssertionError("nothing interrupts the JDK's cleaner", e);
    }
  }
}
