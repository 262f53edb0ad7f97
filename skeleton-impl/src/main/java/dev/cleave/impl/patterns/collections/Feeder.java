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

  /**
   * Feeds items until either side ends or an alert has come, and two strides of them at most. A
   * part that was cut to one stride by its estimated size may well have more.
   */
  <T extends @Nullable Object> Fed feed(
      Spliterator<T> items, Sink<T, ?, ?> sink, int stride, StepRunner runner);
}
