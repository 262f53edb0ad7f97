package dev.cleave.impl.profile;

import java.util.concurrent.atomic.LongAdder;

/**
 * A clock that a test's lambdas move. Each thread has a time of its own, and a reading takes some.
 */
final class ThreadClock implements Clock {
  static final long TIMER = 30;

  final LongAdder readings = new LongAdder();
  private final ThreadLocal<long[]> wallAndThread = ThreadLocal.withInitial(() -> new long[2]);
  private int readingsPerInterruption = Integer.MAX_VALUE;
  private long interruptionNanos;

  /** Makes one reading in so many take {@code nanos} more, as one that an interrupt hits does. */
  void interruptEvery(int readings, long nanos) {
    readingsPerInterruption = readings;
    interruptionNanos = nanos;
  }

  /** Returns {@code value}, after this thread has computed for {@code nanos}. */
  <T> T after(long nanos, T value) {
    long[] times = wallAndThread.get();
    times[0] += nanos;
    times[1] += nanos;
    return value;
  }

  /** Lets time pass with this thread off its processor. */
  void pause(long nanos) {
    wallAndThread.get()[0] += nanos;
  }

  @Override
  public long nanos() {
    readings.increment();
    long extra = readings.sum() % readingsPerInterruption == 0 ? interruptionNanos : 0;
    return after(TIMER + extra, wallAndThread.get())[0];
  }

  @Override
  public long threadNanos() {
    return wallAndThread.get()[1];
  }
}
