package dev.cleave.samples;

import dev.cleave.Skeleton;
import java.util.Arrays;
import java.util.List;

/** Mergesort between two arrays that swap roles at each level, so that no merge copies back. */
public final class MergeSort {
  private MergeSort() {}

  /** A range to leave sorted in {@code target}. At first both arrays hold its values. */
  public static final class Run {
    private final int[] target;
    private final int[] spare;
    private final int from;
    private final int to;

    private Run(int[] target, int[] spare, int from, int to) {
      this.target = target;
      this.spare = spare;
      this.from = from;
      this.to = to;
    }

    @Override
    public String toString() {
      return from + " to " + to;
    }

    private int middle() {
      return (from + to) >>> 1;
    }

    private List<Run> halves() {
      return List.of(part(from, middle()), part(middle(), to));
    }

    private Run part(int start, int end) {
      return new Run(/* target= */ spare, /* spare= */ target, start, end);
    }
  }

  /** Returns the problem of sorting {@code values} in place. */
  public static Run problem(int[] values) {
    return new Run(values, values.clone(), 0, values.length);
  }

  /** Returns a skeleton that sorts up to {@code threshold} values, 1 or more, directly. */
  public static Skeleton<Run, int[]> skeleton(int threshold) {
    return Skeleton.<Run, int[]>builder()
        .divide(Run::halves)
        .combine((run, halves) -> merge(run.spare, run.target, run.from, run.middle(), run.to))
        .base(
            run -> {
              Arrays.sort(run.target, run.from, run.to);
              return run.target;
            })
        .threshold(run -> run.to - run.from <= threshold)
        .build();
  }

  /** Merges two adjacent sorted ranges of {@code source} into {@code target}, and returns it. */
  public static int[] merge(int[] source, int[] target, int from, int middle, int to) {
    int left = from;
    int right = middle;
    int out = from;
    while (left < middle && right < to) {
      // No branch: on random input the processor would guess half of them wrong.
      int fromRight = (int) (((long) source[right] - source[left]) >>> 63);
      target[out++] = Math.min(source[left], source[right]);
      left += 1 - fromRight;
      right += fromRight;
    }
    System.arraycopy(source, left, target, out, middle - left);
    System.arraycopy(source, right, target, out, to - right);
    return target;
  }
}
