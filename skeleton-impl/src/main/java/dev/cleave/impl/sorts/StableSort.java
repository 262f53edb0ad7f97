package dev.cleave.impl.sorts;

import dev.cleave.Skeleton;
import dev.cleave.impl.loops.InnerLoops;
import dev.cleave.impl.loops.Loops;
import dev.cleave.impl.steps.Jobs;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Mergesort as a skeleton, between two copies. The user's array is written once, on success. */
public final class StableSort<T extends @Nullable Object> {
  private static final int LEAF = 4096;

  /** A longer merge is done in parallel, in pieces of this many values. */
  private static final int PIECE = 1 << 15;

  private final Jobs jobs;
  private final Comparator<? super T> order;
  private final InnerLoops loops;
  private final T[] result;
  private final T[] spare;

  /** A range to leave sorted in the result array, or in the spare one. */
  private record Run(int from, int to, boolean inResult) {
    int middle() {
      return (from + to) >>> 1;
    }

    List<Run> halves() {
      return List.of(new Run(from, middle(), !inResult), new Run(middle(), to, !inResult));
    }
  }

  // Arrays of Object need no check at each store.
  @SuppressWarnings("unchecked")
  private StableSort(Jobs jobs, int length, Comparator<? super T> order) {
    this.jobs = jobs;
    this.order = order;
    loops = InnerLoops.of(order, length);
    result = (T[]) new Object[length];
    spare = (T[]) new Object[length > LEAF ? length : 0];
  }

  public static <T extends @Nullable Object> void sort(
      Jobs jobs, T[] values, Comparator<? super T> order) {
    StableSort<T> sort = new StableSort<>(jobs.nested(), values.length, order);
    Skeleton<Run, Run> skeleton =
        Skeleton.<Run, Run>builder()
            .divide(Run::halves)
            .combine((run, halves) -> sort.merge(run))
            .base(run -> sort.sortLeaf(values, run))
            .threshold(run -> run.to() - run.from() <= LEAF)
            .build();
    Run all = new Run(0, values.length, true);
    Object sorted = jobs.solve(order, skeleton, all);
    if (all.equals(sorted)) { // Unless the comparator ended the job early.
      System.arraycopy(sort.result, 0, values, 0, values.length);
    }
  }

  private Run sortLeaf(T[] values, Run run) {
    // A small new array is young, and so spared the collector's barriers.
    @SuppressWarnings("unchecked")
    T[] leaf = (T[]) Arrays.copyOfRange(values, run.from(), run.to(), Object[].class);
    Arrays.sort(leaf, order);
    System.arraycopy(leaf, 0, run.inResult() ? result : spare, run.from(), leaf.length);
    return run;
  }

  private Run merge(Run run) {
    T[] source = run.inResult() ? spare : result;
    T[] target = run.inResult() ? result : spare;
    int from = run.from();
    int middle = run.middle();
    int pieces = (run.to() - from) / PIECE;
    if (pieces < 2) {
      loops.merge(source, from, middle, middle, run.to(), target, from, order);
      return run;
    }
    // Each border lies at or after the last, so even an inconsistent order loses no value.
    int[] lefts = new int[pieces + 1];
    int[] rights = new int[pieces + 1];
    lefts[0] = from;
    rights[0] = middle;
    for (int i = 1; i < pieces; i++) {
      int taken = takenFromLeft(source, lefts[i - 1], middle, rights[i - 1], run.to());
      lefts[i] = lefts[i - 1] + taken;
      rights[i] = rights[i - 1] + PIECE - taken;
    }
    lefts[pieces] = middle;
    rights[pieces] = run.to();
    Loops.overParts(
        jobs,
        order,
        pieces,
        i ->
            loops.merge(
                source,
                lefts[i],
                lefts[i + 1],
                rights[i],
                rights[i + 1],
                target,
                from + i * PIECE,
                order));
    return run;
  }

  /** Returns how many of the next piece's values come from the left range. */
  private int takenFromLeft(T[] source, int left, int leftEnd, int right, int rightEnd) {
    int low = Math.max(0, PIECE - (rightEnd - right));
    int high = Math.min(PIECE, leftEnd - left);
    while (low < high) {
      int taken = (low + high) >>> 1;
      if (order.compare(source[left + taken], source[right + PIECE - taken - 1]) <= 0) {
        low = taken + 1;
      } else {
        high = taken;
      }
    }
    return low;
  }
}
