package dev.cleave.impl.patterns.loops;

/**
 * Where a {@link ChunkSource} puts a lane's next chunk.
 *
 * <p>All positions and sizes in this package are unsigned offsets from the loop's first index, so a
 * loop may span every long.
 */
class Chunk {
  /** The lane, from 0 up to the loop's lanes. */
  final int lane;

  long from;
  long to;

  /** The chunks that this lane has had. */
  long dealt;

  /** The indices that this lane runs in a few microseconds, and at least 1. */
  long stride = 1;

  Chunk(int lane) {
    this.lane = lane;
  }

  /** Sets the chunk to {@code size} indices at {@code start}, and returns whether it has any. */
  final boolean set(long start, long size) {
    from = start;
    to = start + size;
    dealt++;
    return size != 0;
  }

  static long min(long a, long b) {
    return Long.compareUnsigned(a, b) <= 0 ? a : b;
  }

  static long max(long a, long b) {
    return Long.compareUnsigned(a, b) >= 0 ? a : b;
  }

  static long divideUp(long dividend, long divisor) {
    return dividend == 0 ? 0 : Long.divideUnsigned(dividend - 1, divisor) + 1;
  }

  /** Returns where block {@code i} of {@code blocks} starts. The earlier ones get the remainder. */
  static long blockStart(long span, int blocks, int i) {
    return Long.divideUnsigned(span, blocks) * i
        + Math.min(i, Long.remainderUnsigned(span, blocks));
  }
}
