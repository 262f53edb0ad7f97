package dev.cleave.impl.job;

import dev.cleave.impl.kernel.Kernel;
import dev.cleave.impl.kernel.Lambda;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.locks.LockSupport;

/**
 * Readies classes before the first job, for the day that a job fills the heap.
 *
 * <p>The first use of a class takes memory, even of one that the JDK has loaded for itself. That
 * would kill a thread on a path that must not fail, such as waiting or leaving a job. And a class
 * whose initialiser once ran out of memory stays broken, and would fail every later job.
 */
final class Preload {
  private Preload() {}

  /**
   * Readies what is used outside a worker's {@code try}, or has an initialiser and is used in it.
   */
  static void schedulerClasses() {
    initialize(
        Outcome.State.class,
        Spin.class,
        LockSupport.class,
        Failures.class,
        InterruptedException.class,
        RuntimeException.class,
        Error.class,
        Kernel.class,
        Lambda.class);
  }

  static void initialize(Class<?>... classes) {
    try {
      for (Class<?> type : classes) {
        MethodHandles.lookup().ensureInitialized(type);
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("a class of the scheduler is out of its own reach", e);
    }
  }
}
