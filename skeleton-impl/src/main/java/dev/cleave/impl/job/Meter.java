package dev.cleave.impl.job;

import java.util.IdentityHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Measures the span of the jobs that a profiled lambda starts: the time that they would take with a
 * worker for every task.
 *
 * <p>Such jobs run on the lambda's thread alone. The meter is a clock that their runners set back
 * whenever a task could have started earlier than it does, and forward when code has to wait for
 * tasks. So the clock's <em>position</em> is the time on a machine with workers enough.
 */
public final class Meter {
  private static final ThreadLocal<@Nullable Meter> CURRENT = new ThreadLocal<>();

  /** Spares every other job a look at the thread-local, until the first profile. */
  private static volatile boolean used;

  private final LongSupplier clock;

  /** The latest end of the tasks that something waits for, by that something. */
  private final IdentityHashMap<Object, Long> ends = new IdentityHashMap<>();

  private long saved;

  public Meter(LongSupplier clock) {
    this.clock = clock;
  }

  /** Returns the meter of the lambda that this thread is in, if that is being profiled. */
  public static @Nullable Meter current() {
    return used ? CURRENT.get() : null;
  }

  /** Makes {@code meter} that of this thread's jobs, or with null none. */
  public static void use(@Nullable Meter meter) {
    if (!used) {
      used = true;
    }
    CURRENT.set(meter);
  }

  /** Returns the time that parallelism would have saved since this was last called. */
  public long takeSaved() {
    long result = saved;
    saved = 0;
    if (!ends.isEmpty()) {
      ends.clear();
    }
    return result;
  }

  public long position() {
    return clock.getAsLong() - saved;
  }

  public void moveTo(long position) {
    saved = clock.getAsLong() - position;
  }

  /** Notes that a task which {@code waiter} waits for ends here. */
  public void endFor(Object waiter) {
    ends.merge(waiter, position(), Math::max);
  }

  /** Moves on to the latest end of what {@code waiter} waits for, unless that has passed. */
  public void join(Object waiter) {
    Long end = ends.remove(waiter);
    if (end != null) {
      moveTo(Math.max(position(), end));
    }
  }

  /** Runs a task that {@code waiter} waits for, beside the code that follows. */
  public <T extends @Nullable Object> T beside(Object waiter, Supplier<T> task) {
    long start = position();
    T result = task.get();
    endFor(waiter);
    moveTo(start);
    return result;
  }
}
