package dev.cleave.impl.sync;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * How often the scheduler does the things that could grow with the square of the workers. Only the
 * lab's scaling suite turns this on. Otherwise the JIT drops each call, since the switch is a
 * constant.
 */
public final class Counts {
  /** The system property that turns counting on, if it is true when the JVM starts. */
  public static final String PROPERTY = "cleave.impl.count";

  public static final int PARKS = 0;
  public static final int WAKE_UPS = 1;
  public static final int ALERTS = 2;
  public static final int STEAL_ATTEMPTS = 3;

  private static final @Nullable AtomicLongArray COUNTS =
      Boolean.getBoolean(PROPERTY) ? new AtomicLongArray(STEAL_ATTEMPTS + 1) : null;

  private Counts() {}

  public static boolean isOn() {
    return COUNTS != null;
  }

  public static void add(int kind) {
    if (COUNTS != null) {
      COUNTS.incrementAndGet(kind);
    }
  }

  /** Returns the count so far. Counting must be on. */
  public static long get(int kind) {
    return requireNonNull(COUNTS, PROPERTY).get(kind);
  }
}
