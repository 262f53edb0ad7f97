package dev.cleave.bench.lab;

import static dev.cleave.bench.workload.Case.AUTO;
import static dev.cleave.bench.workload.Form.RECURSION;
import static dev.cleave.bench.workload.Workload.FIB;
import static dev.cleave.bench.workload.Workload.FIRST_QUEENS;
import static dev.cleave.bench.workload.Workload.INTEGRATE;
import static dev.cleave.bench.workload.Workload.KNAPSACK;
import static dev.cleave.bench.workload.Workload.PARTITIONS;
import static dev.cleave.bench.workload.Workload.QUEENS;
import static dev.cleave.bench.workload.Workload.SUM;
import static dev.cleave.bench.workload.Workload.TINY;
import static dev.cleave.bench.workload.Workload.TREE_SUM;

import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.Parallel;
import dev.cleave.WorkerPool;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Cluster;
import dev.cleave.bench.workload.Contest;
import dev.cleave.bench.workload.Form;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes a case ready to time. Its pools have daemon threads, and end with the JVM. */
final class Contestants {
  /** Small jobs of every form. */
  private static final List<Case> OTHER_SKELETONS =
      List.of(
          Case.of(FIB, 22, 1),
          Case.of(SUM, 30_000, 1),
          Case.of(QUEENS, 9),
          Case.of(INTEGRATE, 15),
          Case.of(FIRST_QUEENS, 16),
          Case.of(KNAPSACK, 30),
          Case.of(FIB, 22, 1).as(RECURSION),
          Case.of(SUM, 30_000, 1).as(RECURSION),
          Case.of(QUEENS, 9).as(RECURSION),
          Case.of(TREE_SUM, 30_000).as(RECURSION),
          Case.of(INTEGRATE, 15).as(RECURSION),
          Case.of(FIB, 22, AUTO),
          Case.of(SUM, 30_000, AUTO).as(RECURSION),
          Case.of(QUEENS, 9, AUTO).as(RECURSION),
          Case.of(PARTITIONS, 30, AUTO),
          Case.of(FIB, 22).as(Form.FORK),
          Case.of(QUEENS, 9).as(Form.FORK),
          Case.of(TREE_SUM, 30_000).as(Form.FORK));

  private Contestants() {}

  /**
   * Before Cleave's turn, other jobs make the scheduler's call sites as megamorphic as a real
   * program would. The peers are spared the like, and so are measured at their best.
   */
  static Contestant<?> of(Case trial) {
    Contest.Pools pools = Contest.Pools.beside(WorkerPool.create(trial.config()));
    Contest<?> contest = trial.load();
    if (trial.peer() == Peer.CLEAVE && contest.isSkeleton()) {
      runOtherSkeletons(trial.workload() == TINY ? FIB : trial.workload(), pools);
    } else if (trial.peer() == Peer.CLEAVE) {
      runOtherPatterns(pools.parallel());
    }
    return of(contest, trial, pools);
  }

  private static <R> Contestant<R> of(Contest<R> contest, Case trial, Contest.Pools pools) {
    Runnable reset = () -> contest.reset(pools.cleave());
    if (trial.peer() != Peer.SPARK) {
      return new Contestant<>(reset, contest.way(trial, pools), contest::check, () -> {});
    }
    Cluster cluster = new Cluster("local-cluster[" + trial.workers() + ",1,1024]");
    Supplier<R> work = contest.solver(trial.form()).on(cluster.engine(), trial.threshold());
    return new Contestant<>(reset, work, contest::check, cluster::close);
  }

  private static void runOtherSkeletons(Workload own, Contest.Pools pools) {
    for (int round = 0; round < 3; round++) {
      for (Case other : OTHER_SKELETONS) {
        if (other.workload() != own) {
          of(other.load(), other, pools).runChecked();
        }
      }
    }
  }

  private static void runOtherPatterns(Parallel parallel) {
    int[] values = new int[20_000];
    for (int round = 0; round < 20; round++) {
      parallel.forEach(0, values.length, i -> values[i] = i);
      parallel.forEach(0, values.length, i -> values[i] ^= 1);
      parallel.forEach(0, values.length, i -> values[i]--);
      parallel.reduce(0, values.length, (lo, hi) -> values[lo], Math::max);
      parallel.reduce(0, values.length, (lo, hi) -> (double) hi, Double::sum);
      parallel.invoke(() -> values[0]++, () -> values[1]++, () -> values[2]++);
    }
  }

  /** Returns the size of the tree of a skeleton's four lambdas. */
  static long nodes(Case trial) {
    return nodes(trial.load().solver(Form.PLAIN), trial.threshold());
  }

  private static <P, Q extends @Nullable Object> long nodes(
      Contest.Solver<P, Q, ?> solver, int threshold) {
    DivideAndConquer<P, Q> job =
        new DivideAndConquer<>(solver.skeletonAt().apply(threshold), solver.problem().get());
    job.on(Engine.sequential()).compute();
    return job.getStats().leaves() + job.getStats().divides();
  }
}
