package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Case.AUTO;
import static dev.cleave.bench.workload.Form.FORK;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Form.RECURSION;
import static dev.cleave.bench.workload.Peer.COUNTED_COMPLETER;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.JDK_PARALLEL;
import static dev.cleave.bench.workload.Peer.SERIAL;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Range;
import dev.cleave.IndexRange;
import dev.cleave.Skeleton;
import dev.cleave.samples.Fibonacci;
import dev.cleave.samples.RangeSum;
import dev.cleave.samples.TreeSum;
import dev.cleave.samples.patterns.SpawnFibonacci;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.RecursiveTask;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The recursions whose nodes only add: fib, an array's sum and a linked tree's. */
final class Sums {
  private Sums() {}

  static Contest<Long> fib(Case trial) {
    int n = Sizes.parse(trial.size(), 92, "fib(93) does not fit a long");
    return fibOf(n)
        .skeleton(PLAIN, at -> at == AUTO ? Fibonacci.skeleton() : Fibonacci.skeleton(at), () -> n)
        .skeleton(RECURSION, at -> Fibonacci.recursion(), () -> (long) n)
        .forking(FORK, fork -> Fibonacci.forking(fork, n))
        .task(FORK_JOIN, at -> new FibTask(n, at))
        .cutOffs(Range.closed(n / 4 + 1, n + 1), at -> new FibTask(n, at))
        .task(COUNTED_COMPLETER, at -> new FibCompleter(null, n, at));
  }

  /** fib(size) with no cut-off, where the cost of a job is all there is. */
  static Contest<Long> tinyFib(Case trial) {
    int n = trial.count();
    return fibOf(n)
        .skeleton(PLAIN, at -> Fibonacci.skeleton(1), () -> n)
        .task(FORK_JOIN, at -> new FibTask(n, 1));
  }

  /** fib(size) by spawn and sync, with no cut-off. */
  static Contest<Long> spawningFib(Case trial) {
    int n = trial.count();
    return fibOf(n)
        .cleave(PLAIN, on -> SpawnFibonacci.fib(on.parallel(), n))
        .task(FORK_JOIN, at -> new FibTask(n, 1));
  }

  private static Contest<Long> fibOf(int n) {
    return Contest.expecting(() -> fibByLoop(n)).peer(SERIAL, () -> Fibonacci.serial(n));
  }

  private static long fibByLoop(int n) {
    long current = 0;
    long previous = 1;
    for (int i = 0; i < n; i++) {
      current += previous;
      previous = current - previous;
    }
    return current;
  }

  /** The sum of an array that holds 1 to size. */
  static Contest<Long> array(Case trial) {
    int n = Sizes.ofInts(trial.size(), 1);
    Ints ints = new Ints(IntStream.rangeClosed(1, n).toArray(), trial.threshold());
    int[] values = ints.values;
    return Contest.expecting(() -> n * (n + 1L) / 2)
        .skeleton(
            PLAIN,
            at -> at == AUTO ? RangeSum.skeleton(values) : RangeSum.skeleton(values, at),
            () -> new RangeSum.Range(0, n))
        .skeleton(
            RECURSION,
            at -> at == AUTO ? RangeSum.recursion(values) : RangeSum.recursion(values, at),
            () -> new IndexRange(0, n))
        .peer(SERIAL, () -> ints.serial(0, n))
        .task(FORK_JOIN, at -> ints.new Task(0, n, at))
        .cutOffs(Range.closed(256, Math.max(n, 256)), at -> ints.new Task(0, n, at))
        .task(COUNTED_COMPLETER, at -> ints.new Completer(null, 0, n))
        .peer(JDK_PARALLEL, () -> Arrays.stream(values).parallel().asLongStream().sum());
  }

  /** The sum of a balanced linked tree that holds 1 to size. */
  static Contest<Long> tree(Case trial) {
    int n = Sizes.parse(trial.size(), 1 << 30, "no heap holds more");
    TreeSum.Node root = TreeSum.Node.of(Math.min(1, n), Sizes.fitting(n, 24.0 * n));
    return Contest.expecting(() -> n * (n + 1L) / 2)
        .skeleton(PLAIN, at -> treeLambdas(), () -> root)
        .skeleton(RECURSION, at -> TreeSum.recursion(), () -> root)
        .runAs(RECURSION)
        .forking(FORK, fork -> TreeSum.forking(fork, root))
        .peer(SERIAL, () -> serial(root))
        .task(FORK_JOIN, at -> new TreeTask(root, Integer.MAX_VALUE))
        .cutOffs(Range.closed(1, 16), at -> new TreeTask(root, at));
  }

  private static Skeleton<TreeSum.Node, Long> treeLambdas() {
    return Skeleton.<TreeSum.Node, Long>builder()
        .divide(Sums::children)
        .combine((node, sums) -> node.value() + sums.get(0) + (sums.size() > 1 ? sums.get(1) : 0))
        .base(node -> (long) node.value())
        .threshold(node -> node.left() == null && node.right() == null)
        .build();
  }

  private static List<TreeSum.Node> children(TreeSum.Node node) {
    TreeSum.Node left = node.left();
    TreeSum.Node right = node.right();
    return left != null && right != null
        ? List.of(left, right)
        : List.of(left != null ? left : requireNonNull(right));
  }

  private static long serial(TreeSum.@Nullable Node node) {
    return node == null ? 0 : node.value() + serial(node.left()) + serial(node.right());
  }

  private static final class TreeTask extends RecursiveTask<Long> {
    private final TreeSum.Node node;

    /** Negative for the surplus rule. */
    private final int levelsToFork;

    TreeTask(TreeSum.Node node, int levelsToFork) {
      this.node = node;
      this.levelsToFork = levelsToFork;
    }

    @Override
    protected Long compute() {
      TreeSum.Node left = node.left();
      TreeSum.Node right = node.right();
      if (left == null
          || right == null
          || (levelsToFork < 0 ? CutOffs.hasSurplus() : levelsToFork == 0)) {
        return serial(node);
      }
      TreeTask forked = new TreeTask(right, levelsToFork - 1);
      forked.fork();
      return node.value() + new TreeTask(left, levelsToFork - 1).compute() + forked.join();
    }
  }

  private static final class FibTask extends RecursiveTask<Long> {
    private final int n;
    private final int threshold;

    FibTask(int n, int threshold) {
      this.n = n;
      this.threshold = threshold;
    }

    @Override
    protected Long compute() {
      if (CutOffs.isSerial(n, threshold)) {
        return Fibonacci.serial(n);
      }
      FibTask forked = new FibTask(n - 2, threshold);
      forked.fork();
      return new FibTask(n - 1, threshold).compute() + forked.join();
    }
  }

  private static final class FibCompleter extends SumCompleter {
    private final int n;
    private final int threshold;

    FibCompleter(@Nullable FibCompleter parent, int n, int threshold) {
      super(parent);
      this.n = n;
      this.threshold = threshold;
    }

    @Override
    long forkAndSolve() {
      int rest = n;
      for (; !CutOffs.isSerial(rest, threshold); rest--) {
        forkChild(new FibCompleter(this, rest - 2, threshold));
      }
      return Fibonacci.serial(rest);
    }
  }

  /** An array, which its tasks share. */
  private static final class Ints {
    private final int[] values;
    private final int threshold;

    Ints(int[] values, int threshold) {
      this.values = values;
      this.threshold = threshold;
    }

    private long serial(int from, int to) {
      if (to - from <= threshold || threshold == AUTO) {
        return RangeSum.serial(values, from, to);
      }
      int middle = (from + to) >>> 1;
      return serial(from, middle) + serial(middle, to);
    }

    private final class Task extends RecursiveTask<Long> {
      private final int from;
      private final int to;

      private final int threshold;

      Task(int from, int to, int threshold) {
        this.threshold = threshold;
        this.from = from;
        this.to = to;
      }

      @Override
      protected Long compute() {
        if (CutOffs.isSerial(to - from, threshold)) {
          return RangeSum.serial(values, from, to);
        }
        int middle = (from + to) >>> 1;
        Task forked = new Task(middle, to, threshold);
        forked.fork();
        return new Task(from, middle, threshold).compute() + forked.join();
      }
    }

    private final class Completer extends SumCompleter {
      private final int from;
      private final int to;

      Completer(@Nullable Completer parent, int from, int to) {
        super(parent);
        this.from = from;
        this.to = to;
      }

      @Override
      long forkAndSolve() {
        int end = to;
        while (!CutOffs.isSerial(end - from, threshold)) {
          int middle = (from + end) >>> 1;
          forkChild(new Completer(this, middle, end));
          end = middle;
        }
        return RangeSum.serial(values, from, end);
      }
    }
  }
}
