package dev.cleave.samples;

import dev.cleave.Skeleton;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Quicksort in place. All the work is in divide, and combine has nothing to do. */
public final class QuickSort {
  private QuickSort() {}

  /** A range of an array to sort. */
  public static final class Slice {
    private final int[] values;
    private final int from;
    private final int to;

    private Slice(int[] values, int from, int to) {
      this.values = values;
      this.from = from;
      this.to = to;
    }

    @Override
    public String toString() {
      return from + " to " + to;
    }
  }

  /** Returns the problem of sorting {@code values} in place. */
  public static Slice problem(int[] values) {
    return new Slice(values, 0, values.length);
  }

  /** Returns a skeleton that sorts up to {@code threshold} values, 1 or more, directly. */
  public static Skeleton<Slice, int[]> skeleton(int threshold) {
    return Skeleton.<Slice, int[]>builder()
        .divide(
            s -> {
              int split = partition(s.values, s.from, s.to);
              return List.of(new Slice(s.values, s.from, split), new Slice(s.values, split, s.to));
            })
        .combine(parts -> parts.get(0))
        .base(
            s -> {
              Arrays.sort(s.values, s.from, s.to);
              return s.values;
            })
        .threshold(s -> s.to - s.from <= threshold)
        .build();
  }

  /**
   * Splits two or more values into a lower and an upper part, neither empty, and returns where the
   * upper begins. The pivot is random, so no order of input is slow, and values equal to it go to
   * each part in turn, so they split evenly.
   */
  public static int partition(int[] values, int from, int to) {
    swap(values, from, ThreadLocalRandom.current().nextInt(from, to));
    int pivot = values[from];
    int split = from + 1;
    int turn = 0;
    for (int i = split; i < to; i++) {
      int value = values[i];
      swap(values, i, split);
      // The sign bit stands for "value < pivot", a branch that would be mispredicted half the time.
      split += value == pivot ? turn++ & 1 : (int) (((long) value - pivot) >>> 63);
    }
    swap(values, from, split - 1);
    return Math.min(split, to - 1);
  }

  private static void swap(int[] values, int i, int j) {
    int held = values[i];
    values[i] = values[j];
    values[j] = held;
  }
}
