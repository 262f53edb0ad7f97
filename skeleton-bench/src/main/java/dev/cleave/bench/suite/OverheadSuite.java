package dev.cleave.bench.suite;

import static dev.cleave.bench.lab.BenchmarkPlan.Measure.TIME;
import static dev.cleave.bench.lab.BenchmarkPlan.Style.BARS;
import static dev.cleave.bench.lab.BenchmarkPlan.Style.LINES;

import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.lab.Case;
import dev.cleave.bench.lab.Contestants.Special;
import dev.cleave.bench.lab.Peer;
import dev.cleave.bench.suite.Setups.Setup;

final class OverheadSuite {
  private OverheadSuite() {}

  static void add(BenchmarkPlan plan, Setup pool) {
    String on = pool.suffix();
    addAlone(plan, "a tiny job" + on, pool.of(Special.TINY, 5, 0));
    if (pool.workers() > 1) {
      addAlone(plan, "waking a sleeping pool" + on, pool.of(Special.WAKE_UP, 2, 0));
    }
    addAlone(plan, "the first job in a cold JVM" + on, pool.of(Special.COLD_START, 5, 0));
    BenchmarkPlan.Plot plot =
        plan.plot("fib(15) from many callers at once" + on, "callers", TIME, LINES);
    for (int callers : new int[] {1, 4, 64}) {
      Case ours = pool.of(Special.TINY, 15, 0).from(callers);
      plan.against("fib(15), " + callers + " calling" + on, ours, Peer.FORK_JOIN);
      addBoth(plot, callers, ours);
    }
  }

  private static void addAlone(BenchmarkPlan plan, String title, Case ours) {
    plan.against(title, ours, Peer.FORK_JOIN);
    addBoth(plan.plot(title, "workload", TIME, BARS), ours.workload(), ours);
  }

  private static void addBoth(BenchmarkPlan.Plot plot, Object x, Case ours) {
    plot.add(Peer.CLEAVE.label(), x, ours).add(Peer.FORK_JOIN.label(), x, ours.by(Peer.FORK_JOIN));
  }
}
