package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Case.AUTO;
import static dev.cleave.bench.workload.Contest.expect;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Form.RECURSION;
import static dev.cleave.bench.workload.Peer.COUNTED_COMPLETER;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.JDK_PARALLEL;
import static dev.cleave.bench.workload.Peer.SERIAL;

import com.google.common.base.Suppliers;
import com.google.common.collect.Range;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.IndexRange;
import dev.cleave.Skeleton;
import dev.cleave.bench.workload.Contest.Shown;
import dev.cleave.samples.MergeSort;
import dev.cleave.samples.QuickSort;
import java.util.Arrays;
import java.util.concurrent.CountedCompleter;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The two sorts that are skeletons. An instance is a copy of the input, which each run sorts. */
final class Sorts {
  private final int[] values;
  private final int threshold;

  private Sorts(int[] input, int threshold) {
    this.values = input.clone();
    this.threshold = threshold;
  }

  static Contest<int[]> mergeSort(int[] input, int threshold) {
    Sorts copy = new Sorts(input, threshold);
    int[] values = copy.values;
    return copy.contest(
            input,
            at -> at == AUTO ? MergeSort.recursion(values) : MergeSort.recursion(values, at),
            at -> copy.new MergeTask(values, values.clone(), 0, values.length, at))
        .skeleton(
            PLAIN,
            at -> at == AUTO ? MergeSort.skeleton() : MergeSort.skeleton(at),
            () -> MergeSort.problem(values))
        .peer(SERIAL, () -> copy.merging(values, values.clone(), 0, values.length));
  }

  static Contest<int[]> quickSort(int[] input, int threshold) {
    Sorts copy = new Sorts(input, threshold);
    int[] values = copy.values;
    return copy.contest(
            input,
            at -> at == AUTO ? QuickSort.recursion(values) : QuickSort.recursion(values, at),
            at -> copy.new QuickTask(0, values.length, at))
        .runAs(RECURSION)
        .skeleton(
            PLAIN,
            at -> at == AUTO ? QuickSort.skeleton() : QuickSort.skeleton(at),
            () -> QuickSort.problem(values))
        .peer(SERIAL, () -> copy.partitioning(0, values.length))
        .task(COUNTED_COMPLETER, at -> copy.new Completer(null, 0, values.length));
  }

  @SuppressWarnings("NullAway") // Before JDK 21, javac hides that a result may be null.
  private Contest<int[]> contest(
      int[] input,
      IntFunction<Skeleton<IndexRange, Void>> inPlace,
      IntFunction<ForkJoinTask<int[]>> taskAt) {
    Supplier<int[]> sorted = Suppliers.memoize(() -> Arrays.stream(input).sorted().toArray());
    return Contest.<int[]>checkedBy(result -> expect(true, Arrays.equals(sorted.get(), result)))
        .resetBy(pool -> System.arraycopy(input, 0, values, 0, input.length))
        .skeleton(
            RECURSION,
            new Contest.Solver<IndexRange, Void, int[]>(
                inPlace, () -> new IndexRange(0, values.length), none -> values))
        .task(FORK_JOIN, taskAt)
        .cutOffs(Range.closed(64, Math.max(input.length / 2, 64)), taskAt)
        .peer(
            JDK_PARALLEL,
            () -> {
              Arrays.parallelSort(
                  values); // What a parallel stream's sorted() calls, less two copies.
              return values;
            })
        .shownAs(result -> Shown.of(describe(result)));
  }

  private static String describe(int[] result) {
    String summary = "sorted " + result.length + (result.length == 1 ? " value" : " values");
    return result.length == 0
        ? summary
        : summary + ", from " + result[0] + " to " + result[result.length - 1];
  }

  private int[] merging(int[] target, int[] spare, int from, int to) {
    if (threshold == AUTO) {
      return MergeSort.serial(target, spare, from, to);
    }
    if (to - from <= threshold) {
      Arrays.sort(target, from, to);
      return target;
    }
    int middle = (from + to) >>> 1;
    merging(spare, target, from, middle);
    merging(spare, target, middle, to);
    return MergeSort.merge(spare, target, from, to);
  }

  private final class MergeTask extends RecursiveTask<int[]> {
    private final int[] target;
    private final int[] spare;
    private final int from;
    private final int to;
    private final int cutOff;

    MergeTask(int[] target, int[] spare, int from, int to, int cutOff) {
      this.target = target;
      this.spare = spare;
      this.from = from;
      this.to = to;
      this.cutOff = cutOff;
    }

    @Override
    protected int[] compute() {
      if (CutOffs.isSerial(to - from, cutOff)) {
        return merging(target, spare, from, to);
      }
      int middle = (from + to) >>> 1;
      MergeTask forked =
          new MergeTask(/* target= */ spare, /* spare= */ target, middle, to, cutOff);
      forked.fork();
      new MergeTask(/* target= */ spare, /* spare= */ target, from, middle, cutOff).compute();
      return MergeSort.merge(forked.join(), target, from, to);
    }
  }

  @CanIgnoreReturnValue
  private int[] partitioning(int from, int to) {
    if (threshold == AUTO) {
      QuickSort.serial(values, from, to);
    } else if (to - from <= threshold) {
      Arrays.sort(values, from, to);
    } else {
      int split = QuickSort.partition(values, from, to);
      partitioning(from, split);
      partitioning(split, to);
    }
    return values;
  }

  private final class QuickTask extends RecursiveTask<int[]> {
    private final int from;
    private final int to;
    private final int cutOff;

    QuickTask(int from, int to, int cutOff) {
      this.from = from;
      this.to = to;
      this.cutOff = cutOff;
    }

    @Override
    protected int[] compute() {
      if (CutOffs.isSerial(to - from, cutOff)) {
        return partitioning(from, to);
      }
      int split = QuickSort.partition(values, from, to);
      QuickTask forked = new QuickTask(split, to, cutOff);
      forked.fork();
      new QuickTask(from, split, cutOff).compute();
      return forked.join();
    }
  }

  private final class Completer extends CountedCompleter<int[]> {
    private final int from;
    private final int to;

    Completer(@Nullable Completer parent, int from, int to) {
      super(parent);
      this.from = from;
      this.to = to;
    }

    @Override
    public void compute() {
      int end = to;
      while (!CutOffs.isSerial(end - from, threshold)) {
        int split = QuickSort.partition(values, from, end);
        addToPendingCount(1);
        new Completer(this, split, end).fork();
        end = split;
      }
      partitioning(from, end);
      propagateCompletion();
    }

    @Override
    public int[] getRawResult() {
      return values;
    }
  }
}
