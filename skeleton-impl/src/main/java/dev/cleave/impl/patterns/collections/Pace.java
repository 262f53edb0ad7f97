package dev.cleave.impl.patterns.collections;

import dev.cleave.impl.measure.Strides;
import dev.cleave.impl.patterns.collections.Feeder.Fed;
import dev.cleave.impl.worker.Worker;

/**
 * One worker's stride through a source: as much as it expects to do in a fraction of a millisecond.
 * It is in the units of the source's size, which need not be items: those of a file's lines are
 * bytes.
 */
final class Pace {
  /** Longer than a loop's, since a cut costs more, and a feeder can pause within it. */
  private static final Strides SHORT = new Strides(100_000, 1 << 20);

  /** For a source that is no collection. Each part of a file, for one, gets buffers of its own. */
  private static final Strides LONG = new Strides(500_000, 1 << 20);

  /** An empty part says nothing of what an item costs, so it takes many to lengthen the stride. */
  private static final int EMPTY_PARTS = 64;

  private final Worker worker;
  private final Strides strides;
  private int stride;

  // Since the stride was last set.
  private long timedAt;
  private long done;
  private boolean hasSeenItem;

  Pace(Worker worker, Source<?> source, int stride) {
    strides = source.mayHold() ? SHORT : LONG;
    this.worker = worker;
    this.stride = stride;
    timedAt = worker.now();
  }

  /** Returns the stride. Once the job has blocked, it hides no item behind another. */
  int stride() {
    return worker.hasBlocked() ? 1 : stride;
  }

  /** Counts what was fed from a part of {@code size}. Returns whether that completes a stride. */
  boolean count(Fed fed, long size) {
    done += fed.hasMore() ? fed.items() : Math.max(1, Math.min(size, stride));
    hasSeenItem |= fed.items() > 0;
    return done >= (hasSeenItem ? stride() : Math.max(stride, EMPTY_PARTS));
  }

  /** Sets the stride by what was done until {@code now}, and returns the time that that took. */
  long adjust(long now) {
    long nanos = now - timedAt;
    if (hasSeenItem || done >= EMPTY_PARTS) {
      stride = (int) strides.after(stride, done, nanos);
      timedAt = now;
      done = 0;
      hasSeenItem = false;
    }
    return nanos;
  }
}
