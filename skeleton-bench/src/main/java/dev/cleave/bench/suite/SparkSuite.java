package dev.cleave.bench.suite;

import dev.cleave.QueueStrategy;
import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.lab.Case;
import dev.cleave.bench.lab.Peer;
import dev.cleave.bench.workload.Sample;
import java.util.List;

/** Executor processes of one core each, on this machine. */
final class SparkSuite {
  private SparkSuite() {}

  static void add(BenchmarkPlan plan) {
    BenchmarkPlan.Plot plot =
        plan.plot("UTS on Spark", "tree", BenchmarkPlan.Measure.TIME, BenchmarkPlan.Style.BARS);
    for (String tree : List.of("T1L", "T3L")) {
      Case local = Case.of(Sample.UTS, tree, 0).on(2, QueueStrategy.LOCK_FREE);
      Case two = local.by(Peer.SPARK);
      Case one = two.on(1, QueueStrategy.LOCK_FREE);
      plan.ratio("UTS " + tree + ", two executors vs one", two, one);
      plan.ratio("UTS " + tree + ", two executors vs two local workers", two, local);
      plot.add("one executor", tree, one)
          .add("two executors", tree, two)
          .add("two local workers", tree, local);
    }
    Case tiny = Case.of(Sample.FIB, 12, 1).on(2, QueueStrategy.LOCK_FREE);
    plan.ratio("one round, for fib(12), vs two local workers", tiny.by(Peer.SPARK), tiny);
  }
}
