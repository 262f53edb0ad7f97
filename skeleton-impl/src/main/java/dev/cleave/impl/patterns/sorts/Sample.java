package dev.cleave.impl.patterns.sorts;

import java.util.Arrays;

/** A few values from all over a range, which tell how best to split it. */
final class Sample {
  private static final int SIZE = 128;
  private static final int QUARTER = SIZE / 4;

  private final long[] sorted = new long[SIZE];

  Sample(Keys keys, int from, int to) {
    Arrays.setAll(sorted, i -> keys.get(from + i * ((to - from) / SIZE)));
    Arrays.sort(sorted);
  }

  /** Returns {@code linear}, unless a quarter of the values would crowd into one of its buckets. */
  Split improve(Split linear) {
    int densest = 0;
    for (int i = 1; i + QUARTER < SIZE; i++) {
      if (Long.compareUnsigned(spreadOfQuarter(i), spreadOfQuarter(densest)) < 0) {
        densest = i;
      }
    }
    boolean crowded = linear.digit(sorted[densest + QUARTER]) - linear.digit(sorted[densest]) <= 1;
    return crowded ? Split.logarithmic(sorted[densest + QUARTER / 2]) : linear;
  }

  private long spreadOfQuarter(int start) {
    return sorted[start + QUARTER] - sorted[start];
  }

  /** Returns whether two unequal values share a bucket, so that counting them will not do. */
  boolean hasMixedBucket(Split split) {
    for (int i = 1; i < SIZE; i++) {
      if (sorted[i - 1] != sorted[i] && split.digit(sorted[i - 1]) == split.digit(sorted[i])) {
        return true;
      }
    }
    return false;
  }
}
