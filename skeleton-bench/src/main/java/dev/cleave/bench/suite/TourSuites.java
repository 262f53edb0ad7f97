package dev.cleave.bench.suite;

import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.lab.Case;
import dev.cleave.bench.lab.Contestants;
import dev.cleave.bench.lab.PatternContestants;
import dev.cleave.bench.lab.Peer;
import dev.cleave.bench.workload.Sample;
import java.util.List;

/** The two selections from the other suites: a first look, and the tables of the manual. */
public final class TourSuites {
  private TourSuites() {}

  /** Adds what a quick run with no names measures. */
  public static void addFirstLook(BenchmarkPlan plan, Setups setups) {
    for (Sample sample : List.of(Sample.MERGESORT, Sample.QUICKSORT)) {
      QueuesSuite.addSample(plan, setups, sample);
    }
    List<QueueStrategy> queues = setups.queuesOr(QueueStrategy.values());
    for (Setups.Setup pool : setups.eachWorkerCount()) {
      plan.beginSuite("fib");
      // With no cut-off, or the leaves' own work would hide the queues.
      Case fib = pool.of(Sample.FIB, 30, 1);
      String name = "fib(30)" + pool.suffix();
      QueuesSuite.addEachQueue(plan, name, fib, queues, Peer.FORK_JOIN, Peer.SERIAL);
      for (QueueStrategy queue : queues) {
        Case eager = fib.on(pool.workers(), queue).with(SpawnPolicy.EAGER, StealPolicy.RANDOM);
        plan.against(name + ", eager, " + Names.of(queue), eager, Peer.FORK_JOIN);
      }
      plan.ratio(
          name + ", as a Recursion vs ForkJoinPool",
          fib.as(Case.RECURSION),
          fib.by(Peer.FORK_JOIN));
      plan.beginSuite("search");
      plan.against(
          "first of 20 queens" + pool.suffix(), pool.of(Sample.FIRST_QUEENS, 20, 0), Peer.SERIAL);
    }
  }

  static void addManual(BenchmarkPlan plan, Setups.Setup pool) {
    String on = pool.suffix();
    plan.beginSuite("Recursion");
    FormsSuite.addFold(plan, pool, "fib(36)", pool.of(Sample.FIB, 36, 1));
    FormsSuite.addFold(plan, pool, "sum of 2^23", pool.of(Sample.SUM, 1 << 23, 1));
    FormsSuite.addFold(plan, pool, "13 queens", pool.of(Sample.QUEENS, 13, 0));
    FormsSuite.addFold(plan, pool, "linked tree", pool.of(Sample.TREE_SUM, 4_000_000, 0));
    FormsSuite.addFold(plan, pool, "quadrature", pool.of(Sample.INTEGRATE, 200, 0));
    FormsSuite.addFold(plan, pool, "mergesort", pool.of(Sample.MERGESORT, 1_000_000, 2000));
    FormsSuite.addFold(plan, pool, "UTS T3", pool.of(Sample.UTS, "T3", 0));

    plan.beginSuite("Search and memoising");
    plan.against(
        "clique" + on, pool.of(Sample.CLIQUE, "random150-90", 0), Peer.SERIAL, Peer.FORK_JOIN);
    plan.against("knapsack" + on, pool.of(Sample.KNAPSACK, 90, 0), Peer.SERIAL, Peer.FORK_JOIN);
    plan.against("first of 24 queens" + on, pool.of(Sample.FIRST_QUEENS, 24, 0), Peer.SERIAL);
    plan.against(
        "keys of 10 us" + on, pool.of(Contestants.Special.COSTLY_KEYS, 100, 0), Peer.SERIAL);
    plan.against("edit distance" + on, pool.of(Sample.EDIT_DISTANCE, 500, 0), Peer.SERIAL);

    plan.beginSuite("In an application");
    PatternsSuite.addApplication(plan, pool);
    plan.against(
        "sort ten million ints" + on,
        pool.of(PatternContestants.Pattern.SORT_INTS, 10_000_000, 0)
            .as(PatternContestants.Input.RANDOM),
        Peer.JDK_PARALLEL);
    plan.against(
        "fib(32) by spawn and sync" + on,
        pool.of(PatternContestants.Pattern.SPAWN, 32, 0),
        Peer.FORK_JOIN);
    plan.against(
        "fib(5), back to back" + on, pool.of(Contestants.Special.TINY, 5, 0), Peer.FORK_JOIN);

    plan.against(
        "the first job in a JVM" + on,
        pool.of(Contestants.Special.COLD_START, 5, 0),
        Peer.FORK_JOIN);

    plan.beginSuite("Queues");
    for (QueueStrategy queue : QueueStrategy.values()) {
      Case fib = Case.of(Sample.FIB, 30, 1).on(pool.workers(), queue);
      plan.against(
          "eager fib(30), " + Names.of(queue) + on,
          fib.with(SpawnPolicy.EAGER, StealPolicy.RANDOM),
          Peer.FORK_JOIN);
    }
  }
}
