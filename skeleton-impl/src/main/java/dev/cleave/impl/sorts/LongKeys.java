package dev.cleave.impl.sorts;

import java.util.Arrays;

final class LongKeys implements Keys {
  private final long[] values;
  private long[] buffer = {};

  LongKeys(long[] values) {
    this.values = values;
  }

  @Override
  public long get(int index) {
    return values[index];
  }

  @Override
  public boolean isMonotonic(int from, int to, int sign) {
    long flip = sign >> 1; // Inverting the bits reverses the order.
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
      long held = values[i];
      values[i] = values[mirror - i];
      values[mirror - i] = held;
    }
  }

  @Override
  public long[] bounds(int from, int to) {
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      min = Math.min(min, values[i]);
      max = Math.max(max, values[i]);
    }
    return new long[] {min, max};
  }

  @Override
  public void count(int from, int to, Split split, int[] counts) {
    for (int i = from; i < to; i++) {
      counts[split.digit(values[i])]++;
    }
  }

  @Override
  public boolean isOneValuePerDigit(
      int from, int to, Split split, long[] examples, boolean[] seen) {
    for (int i = from; i < to; i++) {
      int digit = split.digit(values[i]);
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
    Arrays.fill(values, from, to, value);
  }

  @Override
  public void needBuffer() {
    if (buffer.length == 0) {
      buffer = new long[values.length];
    }
  }

  @Override
  public void scatter(int from, int to, Split split, int[] positions) {
    for (int i = from; i < to; i++) {
      buffer[positions[split.digit(values[i])]++] = values[i];
    }
  }

  @Override
  public void gather(int from, int to) {
    System.arraycopy(buffer, from, values, from, to - from);
  }

  // Up to seven more radix passes would cost more than comparing.
  @Override
  public void gatherSorted(int from, int to, long min, int shift) {
    gather(from, to);
    sortSerially(from, to);
  }

  @Override
  public void sortSerially(int from, int to) {
    Arrays.sort(values, from, to);
  }
}
