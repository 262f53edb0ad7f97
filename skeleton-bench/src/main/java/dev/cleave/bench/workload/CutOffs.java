package dev.cleave.bench.workload;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Comparators;
import com.google.common.collect.Range;
import dev.cleave.Engine;
import dev.cleave.Skeleton;
import dev.cleave.Tuner;
import dev.cleave.Tuning;
import java.time.Duration;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.ForkJoinTask;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * The two ways in which an expert decides where a ForkJoinPool task turns to serial code. One is to
 * time the cut-offs and keep the best. The other is the <em>surplus rule</em>: to stop forking
 * while the worker has tasks queued that no idle worker is about to take.
 */
final class CutOffs {
  /** The surplus that the Javadoc of {@link ForkJoinTask#getSurplusQueuedTaskCount} suggests. */
  private static final int SURPLUS = 3;

  /**
   * A sweep's time, in serial runs. That is three rounds or so of the twenty cut-offs of a sort.
   */
  private static final int SWEEP_RUNS = 50;

  private static final Duration SHORTEST_SWEEP = Duration.ofSeconds(1);

  private CutOffs() {}

  /** Returns whether a task is to solve a problem of {@code size} with the serial code. */
  static boolean isSerial(int size, int cutOff) {
    return size <= cutOff || (cutOff == Case.AUTO && (size <= 1 || hasSurplus()));
  }

  static boolean hasSurplus() {
    return ForkJoinTask.getSurplusQueuedTaskCount() > SURPLUS;
  }

  /** Times a contest's task across {@code cutOffs}, and returns the fastest of them. */
  static <R> int sweep(
      Contest<R> contest,
      Range<Integer> cutOffs,
      IntFunction<ForkJoinTask<R>> taskAt,
      Contest.Pools pools) {
    Supplier<Contest<R>> fresh =
        () -> {
          contest.reset(pools.cleave());
          return contest;
        };
    Supplier<R> serial = fresh.get().way(Peer.SERIAL, pools, 0);
    Stopwatch watch = Stopwatch.createStarted();
    R result = serial.get();
    Duration budget = Comparators.max(watch.elapsed().multipliedBy(SWEEP_RUNS), SHORTEST_SWEEP);
    contest.check(result);
    Tuner<Contest<R>> tuner =
        Tuner.<Contest<R>>of(
                cutOff -> oneNode(() -> pools.forkJoin().invoke(taskAt.apply(cutOff))), fresh)
            .on(Engine.sequential());

    Tuning coarse = tuner.between(cutOffs.lowerEndpoint(), cutOffs.upperEndpoint()).tune(budget);
    // The tuner's steps suit lengths. Where one step multiplies the work, they leave gaps.
    NavigableSet<Integer> tried = new TreeSet<>(coarse.curve().keySet());
    int best = coarse.best();
    int below = requireNonNullElse(tried.lower(best), best);
    int above = requireNonNullElse(tried.higher(best), best);
    return tuner.between(below, above).tune(budget.dividedBy(3)).best();
  }

  // A tuner times skeletons, and tries no threshold beyond one that makes the root a leaf.
  private static <P> Skeleton<P, Integer> oneNode(Runnable work) {
    return Skeleton.<P, Integer>builder()
        .divide(
            problem -> {
              work.run();
              return List.of();
            })
        .combine(none -> 0)
        .base(problem -> 0)
        .threshold(problem -> false)
        .build();
  }
}
