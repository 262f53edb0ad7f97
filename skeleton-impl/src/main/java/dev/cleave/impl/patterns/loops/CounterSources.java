package dev.cleave.impl.patterns.loops;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntToDoubleFunction;

/** The sources that need one counter at most. */
final class CounterSources {
  private static final int MAX_ARRAY = Integer.MAX_VALUE - 8;

  private CounterSources() {}

  static ChunkSource blocked(long span, int lanes) {
    return chunk -> {
      long start = Chunk.blockStart(span, lanes, chunk.lane);
      return chunk.dealt == 0
          && chunk.set(start, Chunk.blockStart(span, lanes, chunk.lane + 1) - start);
    };
  }

  static ChunkSource interleaved(long span, int lanes, int size) {
    long chunks = Chunk.divideUp(span, size);
    return chunk -> setNumbered(chunk, chunk.dealt * lanes + chunk.lane, chunks, size, span);
  }

  static ChunkSource dynamic(long span, int size) {
    long chunks = Chunk.divideUp(span, size);
    AtomicLong next = new AtomicLong();
    return chunk -> setNumbered(chunk, next.getAndIncrement(), chunks, size, span);
  }

  private static boolean setNumbered(Chunk chunk, long number, long chunks, int size, long span) {
    return Long.compareUnsigned(number, chunks) < 0
        && chunk.set(number * size, Chunk.min(size, span - number * size));
  }

  static ChunkSource guided(long span, int lanes, int minSize) {
    AtomicLong next = new AtomicLong();
    return chunk -> {
      while (true) {
        long start = next.get();
        long left = span - start;
        long size = Chunk.min(left, Chunk.max(Chunk.divideUp(left, lanes), minSize));
        if (next.compareAndSet(start, start + size)) {
          return chunk.set(start, size);
        }
      }
    };
  }

  static ChunkSource longestFirst(long first, long span, IntToDoubleFunction cost) {
    checkArgument(
        span > 0
            && span <= MAX_ARRAY
            && first == (int) first
            && first + span - 1 <= Integer.MAX_VALUE,
        "longestFirst: the indices must be ints, and fit in an array");
    // The cost above the offset, both inverted, so that ties go in the order of the indices.
    long[] order = new long[(int) span];
    for (int i = 0; i < order.length; i++) {
      float estimate = (float) cost.applyAsDouble((int) first + i);
      if (!(estimate >= 0)) {
        throw new IllegalArgumentException(
            "cost of index " + (first + i) + ": " + estimate + " (expected 0 or more)");
      }
      order[i] = (long) -Float.floatToIntBits(Math.abs(estimate)) << Integer.SIZE | i;
    }
    Arrays.sort(order);
    AtomicLong next = new AtomicLong();
    return chunk -> {
      long rank = next.getAndIncrement();
      return rank < span && chunk.set(order[(int) rank] & Integer.MAX_VALUE, 1);
    };
  }
}
