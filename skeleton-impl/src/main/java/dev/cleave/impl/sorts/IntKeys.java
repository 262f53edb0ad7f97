package dev.cleave.impl.sorts;

import java.util.Arrays;

final class IntKeys implements Keys {
  /** Fewer values than this do not repay clearing and summing the counts. */
  private static final int RADIX_MINIMUM = 400;

  private final int[] values;
  private int[] buffer = {};

  IntKeys(int[] values) {
    this.values = values;
  }

  @Override
  public boolean isMonotonic(int from, int to, int sign) {
    int flip = sign >> 1; // Inverting the bits reverses the order.
    for (int i = from + 1; i < to; i++) {
      if ((values[i - 1] ^ flip) > (values[i] ^ flip)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void swapMirrored(int from, int to, int mirror) {
    for (int i = from; i < to; i++) {
      int held = values[i];
      values[i] = values[mirror - i];
      values[mirror - i] = held;
    }
  }

  @Override
  public long[] bounds(int from, int to) {
    int min = Integer.MAX_VALUE;
    int max = Integer.MIN_VALUE;
    for (int i = from; i < to; i++) {
      min = Math.min(min, values[i]);
      max = Math.max(max, values[i]);
    }
    return new long[] {min, max};
  }

  @Override
  public void count(int from, int to, long min, int shift, int[] counts) {
    int least = (int) min;
    int mask = counts.length - 1; // Spares the bounds check.
    for (int i = from; i < to; i++) {
      counts[((values[i] - least) >>> shift) & mask]++;
    }
  }

  @Override
  public boolean isOneValuePerDigit(
      int from, int to, long min, int shift, long[] examples, boolean[] seen) {
    int least = (int) min;
    for (int i = from; i < to; i++) {
      int digit = (values[i] - least) >>> shift;
      if (!seen[digit]) {
        seen[digit] = true;
        examples[digit] = values[i];
      } else if (examples[digit] != values[i]) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void fill(int from, int to, long value) {
    Arrays.fill(values, from, to, (int) value);
  }

  @Override
  public void needBuffer() {
    if (buffer.length == 0) {
      buffer = new int[values.length];
    }
  }

  @Override
  public void scatter(int from, int to, long min, int shift, int[] positions) {
    move(values, buffer, from, to, (int) min, shift, positions);
  }

  private static void move(
      int[] source, int[] target, int from, int to, int least, int shift, int[] positions) {
    int mask = positions.length - 1;
    for (int i = from; i < to; i++) {
      int value = source[i];
      target[positions[((value - least) >>> shift) & mask]++] = value;
    }
  }

  @Override
  public void gather(int from, int to) {
    System.arraycopy(buffer, from, values, from, to - from);
  }

  // Least significant digit first, back and forth between two ranges that fit in the cache.
  @Override
  public void gatherSorted(int from, int to, long min, int shift) {
    if (to - from < RADIX_MINIMUM) {
      gather(from, to);
      sortSerially(from, to);
      return;
    }
    int passes = shift <= 11 ? 1 : shift <= 22 && to - from >= 1 << (shift / 2) ? 2 : 3;
    int width = (shift + passes - 1) / passes;
    int[][] positions = new int[passes][1 << width];
    countDigits(from, to, (int) min, width, positions);
    int[] source = buffer;
    int[] target = values;
    for (int pass = 0; pass < passes; pass++) {
      int[] next = positions[pass];
      for (int digit = 0, position = from; digit < next.length; digit++) {
        position += next[digit];
        next[digit] = position - next[digit];
      }
      move(source, target, from, to, (int) min, pass * width, next);
      target = source;
      source = target == buffer ? values : buffer;
    }
    if (source == buffer) {
      gather(from, to);
    }
  }

  private void countDigits(int from, int to, int least, int width, int[][] counts) {
    for (int pass = 0; pass < counts.length; pass++) {
      int[] own = counts[pass];
      int mask = own.length - 1;
      int shift = pass * width;
      for (int i = from; i < to; i++) {
        own[((buffer[i] - least) >>> shift) & mask]++;
      }
    }
  }

  @Override
  public void sortSerially(int from, int to) {
    Arrays.sort(values, from, to);
  }
}
