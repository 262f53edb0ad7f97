package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Contest.expect;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Peer.JDK_PARALLEL;
import static dev.cleave.bench.workload.Peer.SERIAL;

import dev.cleave.Schedule;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.workload.Contest.Shown;
import dev.cleave.samples.RangeSum;
import dev.cleave.samples.patterns.EpccLoop;
import java.util.Arrays;
import java.util.concurrent.Phaser;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Loops and regions, beside parallel streams. A loop's variant is its schedule. */
public final class Loops {
  /** The repetitions that EPCC's sums are published for. */
  static final int PUBLISHED_REPETITIONS = 1000;

  public static final String LONGEST_FIRST = "longest-first";

  private Loops() {}

  /** Returns the schedule of a case, which for EPCC's loops may also be longest-first. */
  public static Schedule schedule(Case trial) {
    if (!Names.normalize(trial.variant()).equals(LONGEST_FIRST)) {
      return Schedule.parse(trial.variant());
    }
    return Schedule.longestFirst(
        trial.workload() == Workload.EPCC1
            ? i -> EpccLoop.N - i
            : i -> EpccLoop.isHeavy(i) ? 1 : 0);
  }

  /** Returns how many times a user has asked for one of EPCC's loops to be run. */
  public static int repetitions(Case trial) {
    return Sizes.parse(trial.size(), Integer.MAX_VALUE, "an int holds no more");
  }

  static Contest<Integer> epcc1(Case trial) {
    return epcc(trial, EpccLoop.first(), -343021.474766);
  }

  static Contest<Integer> epcc2(Case trial) {
    return epcc(trial, EpccLoop.second(), -25242644.603147);
  }

  /** One repetition, whatever the size. */
  private static Contest<Integer> epcc(Case trial, EpccLoop loop, double publishedSum) {
    Consumer<Integer> check =
        runs -> {
          double expected = publishedSum * runs / PUBLISHED_REPETITIONS;
          Contest.expectNear(expected, loop.sum(), 1e-9 * Math.abs(expected));
        };
    return looping(trial, EpccLoop.N, loop::iterate, check).shownAs(runs -> Shown.of(loop.sum()));
  }

  /** Adds 3 to each of size ints. */
  static Contest<Integer> fill(Case trial) {
    int[] values = new int[trial.count()];
    return looping(
        trial,
        values.length,
        i -> values[i] = values[i] + 3,
        runs -> expect(true, Arrays.stream(values).allMatch(value -> value == 3 * runs)));
  }

  /** Returns a contest whose result is how many times the loop has run. */
  private static Contest<Integer> looping(
      Case trial, int size, IntConsumer body, Consumer<Integer> check) {
    Schedule schedule = schedule(trial);
    int[] runs = {0};
    return Contest.checkedBy(check)
        .cleave(
            PLAIN,
            on -> {
              on.parallel().forEach(0, size, schedule, body);
              return ++runs[0];
            })
        .peer(
            SERIAL,
            () -> {
              IntStream.range(0, size).forEach(body);
              return ++runs[0];
            })
        .peer(
            JDK_PARALLEL,
            () -> {
              IntStream.range(0, size).parallel().forEach(body);
              return ++runs[0];
            });
  }

  /** Adds up size ints. */
  static Contest<Long> sum(Case trial) {
    int n = trial.count();
    int[] values = IntStream.rangeClosed(1, n).toArray();
    return Contest.expecting(() -> n * (n + 1L) / 2)
        .cleave(
            PLAIN,
            on ->
                on.parallel()
                    .reduce(0, n, (from, to) -> RangeSum.serial(values, from, to), Long::sum))
        .peer(JDK_PARALLEL, () -> Arrays.stream(values).parallel().asLongStream().sum());
  }

  /** A region that passes size barriers. The peer is a parallel stream with a {@link Phaser}. */
  static Contest<int[]> region(Case trial) {
    int barriers = trial.count();
    int members = trial.workers();
    return Contest.<int[]>checkedBy(
            passed -> expect(members * (barriers + 1), Arrays.stream(passed).sum()))
        .cleave(
            PLAIN,
            on -> {
              int[] passed = new int[members];
              on.parallel()
                  .region(members, member -> passed[member.id()] = pass(barriers, member::barrier));
              return passed;
            })
        .peer(
            JDK_PARALLEL,
            () -> {
              int[] passed = new int[members];
              Phaser phaser = new Phaser(members);
              // The first is where the team meets, as a region's has before it begins.
              IntStream.range(0, members)
                  .parallel()
                  .forEach(
                      id -> passed[id] = pass(barriers + 1, phaser::arriveAndAwaitAdvance) - 1);
              return passed;
            });
  }

  /** Returns one more than the barriers passed, so that a member who never came shows. */
  private static int pass(int barriers, Runnable barrier) {
    for (int i = 0; i < barriers; i++) {
      barrier.run();
    }
    return barriers + 1;
  }
}
