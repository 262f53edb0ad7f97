package dev.cleave.samples;

import dev.cleave.IndexRange;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import java.io.Serializable;
import java.util.List;

/** The sum of an array, by halving a range of its indices. */
public final class RangeSum {
  private RangeSum() {}

  /** The indices from {@code from} up to {@code to}. */
  public record Range(int from, int to) implements Serializable {
    List<Range> halves() {
      int middle = (from + to) >>> 1;
      return List.of(new Range(from, middle), new Range(middle, to));
    }
  }

  /** Returns a skeleton that adds up to {@code threshold} values, 1 or more, in a loop. */
  public static Skeleton<Range, Long> skeleton(int[] values, int threshold) {
    return Skeleton.<Range, Long>builder()
        .divide(Range::halves)
        .combine(sums -> sums.get(0) + sums.get(1))
        .base(range -> serial(values, range.from(), range.to()))
        .threshold(range -> range.to() - range.from() <= threshold)
        .build();
  }

  /** Returns the same as a tree of ranges, which allocates nothing. */
  public static Skeleton<IndexRange, Long> recursion(int[] values, int grain) {
    return Recursion.halving(grain).foldLong((from, to) -> serial(values, from, to), Long::sum);
  }

  /** Returns the sum of a range by a loop. */
  public static long serial(int[] values, int from, int to) {
    if (to - from == 1) {
      return values[from]; // Entering a loop would cost more than the addition.
    }
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }
}
