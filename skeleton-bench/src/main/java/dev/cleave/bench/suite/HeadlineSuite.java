package dev.cleave.bench.suite;

import static dev.cleave.bench.lab.Peer.FORK_JOIN;
import static dev.cleave.bench.lab.Peer.SERIAL;

import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.lab.Case;
import dev.cleave.bench.lab.Contestants.Special;
import dev.cleave.bench.suite.Setups.Setup;
import dev.cleave.bench.workload.Sample;
import java.util.List;

final class HeadlineSuite {
  private HeadlineSuite() {}

  static void add(BenchmarkPlan plan, Setup pool) {
    String on = pool.suffix();
    Case fib = pool.of(Sample.FIB, 36, 1);
    plan.against("fib(36), no cut-off" + on, fib, FORK_JOIN);
    Case eager = fib.with(SpawnPolicy.EAGER, StealPolicy.RANDOM);
    plan.against("eager fib(36)" + on, eager, FORK_JOIN);
    if (pool.queue() == QueueStrategy.LOCK_FREE) {
      plan.ratio(
          "eager fib(36)" + on + ", lock-free vs locking",
          eager,
          eager.on(pool.workers(), QueueStrategy.LOCKING));
    }
    plan.against("sum of 2^23, no cut-off" + on, pool.of(Sample.SUM, 1 << 23, 1), FORK_JOIN);
    plan.against("12 queens, no cut-off" + on, pool.of(Sample.QUEENS, 12, 0), FORK_JOIN);
    plan.against("fib(39), base at 10" + on, pool.of(Sample.FIB, 39, 10), SERIAL, FORK_JOIN);
    for (Sample sample : List.of(Sample.MERGESORT, Sample.QUICKSORT)) {
      Case sort = pool.of(sample, 1_000_000, 2000);
      plan.against(sample + " of a million" + on, sort, SERIAL, FORK_JOIN);
      plan.against(
          sample + " of a million on one worker" + Setups.suffix(pool.queue()),
          sort.on(1, pool.queue()),
          SERIAL);
    }
    for (int leaves : new int[] {2, 8}) {
      Case slow = pool.of(Special.SLOW_LEAVES, leaves, 0);
      plan.against(leaves + " slow leaves" + on, slow, SERIAL);
      plan.ratio(
          leaves + " slow leaves after tiny jobs" + on + " vs serial",
          pool.of(Special.SLOW_LEAVES_AFTER_TINY, leaves, 0),
          slow.by(SERIAL));
    }
    plan.against("cheap leaves, then 32 slow" + on, pool.of(Special.SLOW_CLUSTER, 32, 0), SERIAL);
    plan.against("fib(5) back to back" + on, pool.of(Special.TINY, 5, 0), FORK_JOIN);
    for (String tree : List.of("T1", "T3")) {
      plan.against("UTS " + tree + on, pool.of(Sample.UTS, tree, 0), SERIAL, FORK_JOIN);
    }
  }
}
