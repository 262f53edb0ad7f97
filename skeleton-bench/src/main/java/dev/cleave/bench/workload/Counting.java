package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Case.AUTO;
import static dev.cleave.bench.workload.Form.FORK;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Form.RECURSION;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.JDK_PARALLEL;
import static dev.cleave.bench.workload.Peer.SERIAL;

import com.google.common.collect.Range;
import dev.cleave.Fork;
import dev.cleave.Parallel;
import dev.cleave.samples.Partitions;
import dev.cleave.samples.Perft;
import dev.cleave.samples.Queens;
import java.util.List;
import java.util.concurrent.RecursiveTask;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The recursions that count placements, sums or games, with many children to a node. */
final class Counting {
  /** The published counts of queens' placements, from a board of size 0. */
  private static final List<Integer> PLACEMENTS =
      List.of(
          1, 1, 0, 0, 2, 10, 4, 40, 92, 352, 724, 2680, 14200, 73712, 365596, 2279184, 14772512);

  private Counting() {}

  static Contest<Long> queens(Case trial) {
    int n = Sizes.parse(trial.size(), 27, "more may not fit a long");
    Queens.Board board = Queens.Board.empty(n);
    int open = board.open();
    return Contest.expecting(
            () -> n < PLACEMENTS.size() ? PLACEMENTS.get(n).longValue() : Queens.serial(open, 0, 0))
        .skeleton(PLAIN, at -> at == AUTO ? Queens.skeleton() : Queens.skeleton(at), () -> board)
        .skeleton(
            RECURSION, at -> at == AUTO ? Queens.recursion() : Queens.recursion(at), () -> board)
        .runAs(RECURSION)
        .forking(FORK, fork -> Queens.forking(fork, open, 0, 0))
        .peer(SERIAL, () -> Queens.serial(open, 0, 0))
        .task(FORK_JOIN, at -> new QueensTask(open, 0, 0, at, null))
        .cutOffs(Range.closed(n / 4, n), at -> new QueensTask(open, 0, 0, at, null))
        .peer(JDK_PARALLEL, () -> queensByFirstRow(n, open));
  }

  private static long queensByFirstRow(int n, int open) {
    return IntStream.range(0, n)
        .parallel()
        .mapToLong(column -> Queens.serial(open ^ (1 << column), 2 << column, (1 << column) >>> 1))
        .sum();
  }

  static Contest<Long> partitions(Case trial) {
    int n = Sizes.parse(trial.size(), 405, "more does not fit a long");
    return Contest.expecting(() -> partitionsByTable(n))
        .skeleton(
            PLAIN,
            at -> at == AUTO ? Partitions.skeleton() : Partitions.skeleton(at),
            () -> Partitions.Rest.of(n))
        .peer(SERIAL, () -> Partitions.serial(n, n))
        .task(FORK_JOIN, at -> new PartitionsTask(n, n, at, null))
        .cutOffs(Range.closed(n / 4, n), at -> new PartitionsTask(n, n, at, null));
  }

  /** Fills a table of the ways to make each sum, one part at a time. */
  private static long partitionsByTable(int n) {
    long[] ways = new long[n + 1];
    ways[0] = 1;
    for (int part = 1; part <= n; part++) {
      for (int sum = part; sum <= n; sum++) {
        ways[sum] += ways[sum - part];
      }
    }
    return ways[n];
  }

  /** The games of Reversi, checked against a count on one worker, where nothing forks. */
  static Contest<Long> reversi(Case trial) {
    int depth = Sizes.parse(trial.size(), 20, "more may not fit a long");
    Fork.Branch<Long, RuntimeException> body =
        fork -> Perft.count(fork, Perft.Board.start(), depth);
    return Contest.expecting(() -> Fork.compute(Parallel.common().withMaxWorkers(1), body))
        .forking(PLAIN, body);
  }

  /** Forked siblings are linked through {@code previous}, which saves a list. */
  private static final class QueensTask extends RecursiveTask<Long> {
    private final int open;
    private final int left;
    private final int right;
    private final int threshold;
    private final @Nullable QueensTask previous;

    QueensTask(int open, int left, int right, int threshold, @Nullable QueensTask previous) {
      this.open = open;
      this.left = left;
      this.right = right;
      this.threshold = threshold;
      this.previous = previous;
    }

    @Override
    protected Long compute() {
      int safe = open & ~(left | right);
      if (safe == 0 || CutOffs.isSerial(Integer.bitCount(open), threshold)) {
        return Queens.serial(open, left, right);
      }
      QueensTask last = null;
      do {
        int queen = safe & -safe;
        safe ^= queen;
        last =
            new QueensTask(
                open ^ queen, (left | queen) << 1, (right | queen) >>> 1, threshold, last);
        if (safe != 0) {
          last.fork();
        }
      } while (safe != 0);
      long count = last.compute();
      for (QueensTask forked = last.previous; forked != null; forked = forked.previous) {
        count += forked.join();
      }
      return count;
    }
  }

  private static final class PartitionsTask extends RecursiveTask<Long> {
    private final int sum;
    private final int largest;
    private final int cutOff;
    private final @Nullable PartitionsTask previous;

    PartitionsTask(int sum, int largest, int cutOff, @Nullable PartitionsTask previous) {
      this.sum = sum;
      this.largest = largest;
      this.cutOff = cutOff;
      this.previous = previous;
    }

    @Override
    protected Long compute() {
      if (CutOffs.isSerial(sum, cutOff)) {
        return Partitions.serial(sum, largest);
      }
      PartitionsTask last = null;
      for (int part = Math.min(sum, largest); part > 1; part--) {
        last = new PartitionsTask(sum - part, part, cutOff, last);
        last.fork();
      }
      long count = new PartitionsTask(sum - 1, 1, cutOff, null).compute();
      for (PartitionsTask forked = last; forked != null; forked = forked.previous) {
        count += forked.join();
      }
      return count;
    }
  }
}
