package dev.cleave.impl.patterns.sorts;

import static dev.cleave.impl.patterns.sorts.Sorted.CHUNK;
import static java.util.Objects.requireNonNull;

import dev.cleave.IndexRange;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.impl.jit.HotCopies;
import dev.cleave.impl.measure.CostEstimate;
import dev.cleave.impl.patterns.launch.PatternJobs;
import dev.cleave.impl.patterns.loops.Loops;
import dev.cleave.impl.run.tree.TreeWork;
import dev.cleave.impl.worker.CurrentWorker;
import dev.cleave.impl.worker.LocalJob;
import dev.cleave.internal.Ranges;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Mergesort as a skeleton. The user's array is written once, on success. */
public final class StableSort<T extends @Nullable Object> {
  /** A longer merge is done in parallel, in pieces of this many values. */
  private static final int PIECE = 8 * CHUNK;

  /** So many objects from each side stay in the cache until they are compared. */
  private static final int PREFETCH = 1024;

  /** A chunk's first few values are sorted apart, to see what a comparison costs. */
  private static final int PROBE = 8;

  /** If sorting those takes longer, even one chunk is worth sharing out. */
  private static final long COSTLY_PROBE_NANOS = 5_000;

  @SuppressWarnings("unchecked") // Only its methods that make others are called.
  private static final HotCopies<Order<Object>> ORDERS =
      new HotCopies<>(
          MethodHandles.lookup(),
          (Class<Order<Object>>) (Class<?>) Order.class,
          new PlainOrder<>());

  private final PatternJobs jobs;
  private final Comparator<? super T> user;
  private final Order<Object> orders;
  private final T[] values;

  private StableSort(PatternJobs jobs, T[] values, Comparator<? super T> order) {
    this.jobs = jobs;
    this.values = values;
    user = order;
    orders = ORDERS.forLambda(order, values.length);
  }

  /** Returns the comparator for this thread's job. */
  private Order<T> order() {
    return orders.<T>of(user, CurrentWorker.get().state());
  }

  public static <T extends @Nullable Object> void sort(
      PatternJobs jobs, T[] values, Comparator<? super T> order) {
    StableSort<T> sort = new StableSort<>(jobs.phases(), values, order);
    // Its ranges are counted in chunks.
    Skeleton<IndexRange, Sorted<T>> skeleton =
        Skeleton.<IndexRange, Sorted<T>>builder()
            .divide(Ranges::halves)
            .combine(halves -> sort.merge(halves.get(0), halves.get(1)))
            .base(chunks -> sort.sortChunk(chunks.from() * CHUNK))
            .threshold(chunks -> chunks.to() - chunks.from() == 1)
            .build();
    LocalJob<?> job =
        jobs.submit(
            order,
            TreeWork.ofOwnTree(skeleton, new IndexRange(0, Sorted.chunksFor(values.length))));
    Object result = job.await();
    if (!job.isAnsweredEarly()) {
      @SuppressWarnings("unchecked")
      Sorted<T> sorted = (Sorted<T>) requireNonNull(result);
      sorted.copyTo(values);
    }
  }

  private Sorted<T> sortChunk(int from) {
    Sorted<T> sorted = new Sorted<>(Math.min(CHUNK, values.length - from));
    T[] chunk = allocate(sorted, 0);
    System.arraycopy(values, from, chunk, 0, chunk.length);
    boolean tooFewChunks =
        jobs.workers() > 1 && Sorted.chunksFor(values.length) < 4 * jobs.workers();
    if (tooFewChunks && chunk.length > 2 * PROBE && areComparisonsCostly(chunk)) {
      Skeleton<IndexRange, ?> finer =
          Recursion.halving(PROBE)
              .run(
                  (start, end) -> Arrays.sort(chunk, start, end, order()),
                  (start, middle, end) -> mergeWithin(chunk, start, middle, end));
      jobs.submit(user, TreeWork.ofOwnTree(finer, new IndexRange(0, chunk.length))).await();
    } else {
      Arrays.sort(chunk, order());
    }
    return sorted;
  }

  private boolean areComparisonsCostly(T[] chunk) {
    CostEstimate cost = new CostEstimate(COSTLY_PROBE_NANOS, 0);
    // A slow probe may have held a pause, so a second must bear it out.
    for (int from = 0; from < 2 * PROBE && !cost.isCheap(); from += PROBE) {
      long began = System.nanoTime();
      Arrays.sort(chunk, from, from + PROBE, order());
      cost.add(1, System.nanoTime() - began);
    }
    return cost.isCostly();
  }

  private void mergeWithin(T[] chunk, int from, int middle, int to) {
    Order<T> order = order();
    if (order.compare(chunk[middle - 1], chunk[middle]) > 0) {
      T[] left = Arrays.copyOfRange(chunk, from, middle);
      for (int l = 0, r = middle, out = from; l < left.length; out++) {
        chunk[out] = r < to && order.compare(left[l], chunk[r]) > 0 ? chunk[r++] : left[l++];
      }
    }
  }

  // An array of Object checks no store. The last merge's values are checked as they are stored,
  // while they are in the cache and on every worker, so that the copy back checks nothing.
  private T[] allocate(Sorted<T> sorted, int index) {
    return sorted.allocate(
        index, sorted.size == values.length ? values.getClass().getComponentType() : Object.class);
  }

  private Sorted<T> merge(Sorted<T> left, Sorted<T> right) {
    Order<T> order = order();
    if (order.compare(left.get(left.size - 1), right.get(0)) <= 0) {
      return left.followedBy(right);
    }
    Sorted<T> merged = new Sorted<>(left.size + right.size);
    int pieces = merged.size / PIECE;
    if (pieces < 2) {
      mergePiece(order, left, 0, left.size, right, 0, right.size, merged);
      return merged;
    }
    // Each border lies at or after the last, so even an inconsistent order loses no value.
    int[] lefts = new int[pieces + 1];
    int[] rights = new int[pieces + 1];
    for (int i = 1; i < pieces; i++) {
      int taken = takenFromLeft(order, left, lefts[i - 1], right, rights[i - 1]);
      lefts[i] = lefts[i - 1] + taken;
      rights[i] = rights[i - 1] + PIECE - taken;
    }
    lefts[pieces] = left.size;
    rights[pieces] = right.size;
    Loops.overParts(
        jobs,
        user,
        pieces,
        i ->
            mergePiece(
                order, left, lefts[i], lefts[i + 1], right, rights[i], rights[i + 1], merged));
    return merged;
  }

  /** Returns how many values of the piece that starts at {@code l} and {@code r} are the left's. */
  private int takenFromLeft(Order<T> order, Sorted<T> left, int l, Sorted<T> right, int r) {
    int low = Math.max(0, PIECE - (right.size - r));
    int high = Math.min(PIECE, left.size - l);
    while (low < high) {
      int taken = (low + high) >>> 1;
      if (order.compare(left.get(l + taken), right.get(r + PIECE - taken - 1)) <= 0) {
        low = taken + 1;
      } else {
        high = taken;
      }
    }
    return low;
  }

  /** Merges two ranges into whole chunks of {@code merged}, from {@code l + r} on. */
  private void mergePiece(
      Order<T> order,
      Sorted<T> left,
      int l,
      int leftEnd,
      Sorted<T> right,
      int r,
      int rightEnd,
      Sorted<T> merged) {
    int leftFetched = l;
    int rightFetched = r;
    while (l < leftEnd || r < rightEnd) {
      T[] target = allocate(merged, l + r);
      for (int out = 0; out < target.length; ) {
        // So many steps pass the end of no chunk, and need no check.
        int leftSteps = Math.min(leftEnd - l, CHUNK - l % CHUNK);
        int rightSteps = Math.min(rightEnd - r, CHUNK - r % CHUNK);
        int steps = target.length - out;
        int fromLeft;
        if (rightSteps == 0) {
          steps = Math.min(steps, leftSteps);
          System.arraycopy(left.chunkAt(l), l % CHUNK, target, out, steps);
          fromLeft = steps;
        } else if (leftSteps == 0) {
          steps = Math.min(steps, rightSteps);
          System.arraycopy(right.chunkAt(r), r % CHUNK, target, out, steps);
          fromLeft = 0;
        } else {
          steps = Math.min(Math.min(steps, PREFETCH), Math.min(leftSteps, rightSteps));
          leftFetched = left.prefetch(Math.max(l, leftFetched), l + steps);
          rightFetched = right.prefetch(Math.max(r, rightFetched), r + steps);
          fromLeft =
              order.merge(
                  left.chunkAt(l), l % CHUNK, right.chunkAt(r), r % CHUNK, target, out, steps);
        }
        l += fromLeft;
        r += steps - fromLeft;
        out += steps;
      }
    }
  }
}
