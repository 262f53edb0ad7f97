package dev.cleave.impl.patterns.collections;

import dev.cleave.impl.run.step.StepRunner;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/**
 * The loop that feeds items to a {@link Sink}, and pauses when its worker is alerted. Each hot pair
 * of a source's class and a sink's gets a copy, in which both inline.
 */
interface Feeder {
  /** What one call did: how many items it fed, and whether any that are wanted may be left. */
  record Fed(int items, boolean hasMore) {}

  /** Feeds items until either side ends, there have been {@code limit}, or an alert has come. */
  <T extends @Nullable Object> Fed feed(
      Spliterator<T> items, Sink<T, ?, ?> sink, int limit, StepRunner runner);
}
