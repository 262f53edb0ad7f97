package dev.cleave.testing;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** A pool's clock that moves only when a test says so, and that counts its watchdog's visits. */
public final class FakeClock implements LongSupplier {
  private final AtomicLong nanos = new AtomicLong();
  private final AtomicLong watchdogReads = new AtomicLong();

  @Override
  public long getAsLong() {
    long now = nanos.get();
    // The watchdog starts each tick with a reading of its own. Others are made for single jobs.
    if (Thread.currentThread().getName().endsWith("watchdog") && isStartOfTick()) {
      watchdogReads.incrementAndGet();
    }
    return now;
  }

  private static boolean isStartOfTick() {
    return Arrays.stream(new Throwable().getStackTrace())
        .noneMatch(frame -> frame.getMethodName().equals("watch"));
  }

  public void advance(Duration time) {
    nanos.addAndGet(time.toNanos());
  }

  /** Returns once the watchdog has begun and finished a tick. The pool must have a job. */
  public void awaitTick() {
    long wanted = watchdogReads.get() + 2;
    Waits.until("the watchdog has ticked", () -> watchdogReads.get() >= wanted);
  }

  /** Lets {@code time} pass, and the watchdog see it. */
  public void tick(Duration time) {
    advance(time);
    awaitTick();
  }
}
