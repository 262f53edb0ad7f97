package dev.cleave.impl.profile;

import dev.cleave.impl.worker.Meter;
import java.util.IdentityHashMap;

/**
 * Measures the span of the jobs that a profiled lambda starts. It is a clock that goes back
 * whenever a piece of work could have begun earlier than it does, and forward when one has to wait
 * for others.
 */
final class SpanMeter implements Meter {
  private final Clock clock;

  /** The latest end of the pieces that each waiter needs. */
  private final IdentityHashMap<Object, Long> ends = new IdentityHashMap<>();

  /** How far this clock is behind the real one. */
  private long saved;

  /** How many pieces have ended. */
  long pieces;

  SpanMeter(Clock clock) {
    this.clock = clock;
  }

  /** Returns the time that parallelism would have saved since this was last called. */
  long takeSaved() {
    long result = saved;
    saved = 0;
    if (!ends.isEmpty()) {
      ends.clear();
    }
    return result;
  }

  @Override
  public long now() {
    return clock.nanos() - saved;
  }

  @Override
  public void begins(long readyAt) {
    saved = clock.nanos() - readyAt;
  }

  @Override
  public void ends(Object waiter) {
    pieces++;
    ends.merge(waiter, now(), Math::max);
  }

  @Override
  public void waits(Object waiter) {
    Long end = ends.remove(waiter);
    if (end != null) {
      begins(Math.max(now(), end));
    }
  }
}
