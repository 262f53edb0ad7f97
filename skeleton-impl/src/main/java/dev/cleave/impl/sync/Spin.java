package dev.cleave.impl.sync;

/** The short wait before a thread sleeps, which saves a wake-up if the work comes at once. */
public final class Spin {
  /** About the time that a sleeping thread takes to wake. */
  private static final long LIMIT_NANOS = 50_000;

  private static final long BUSY_NANOS = 5_000;

  private Spin() {}

  /** Waits a moment and returns true, unless the wait that began at {@code since} should end. */
  @SuppressWarnings("ThreadPriorityCheck")
  public static boolean again(long since) {
    long waited = System.nanoTime() - since;
    if (waited < BUSY_NANOS) {
      Thread.onSpinWait();
    } else {
      // With more threads than cores, the thread that we wait for may need this one.
      Thread.yield();
    }
    return waited < LIMIT_NANOS;
  }
}
