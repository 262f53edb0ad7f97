package dev.cleave.bench.suite;

import static dev.cleave.bench.lab.BenchmarkPlan.Measure.TIME;
import static dev.cleave.bench.lab.BenchmarkPlan.Style.LINES;

import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.lab.Case;
import dev.cleave.bench.lab.Peer;
import dev.cleave.bench.suite.Setups.Setup;
import dev.cleave.bench.workload.Sample;

/** Every sample that has a threshold. The work in a leaf spans about five orders of magnitude. */
final class GrainSuite {
  private static final int[] POWERS_OF_TEN = {1, 10, 100, 1_000, 10_000, 100_000};

  private GrainSuite() {}

  static void add(BenchmarkPlan plan, Setup pool) {
    add(plan, pool, Sample.FIB, 34, 1, 5, 10, 15, 20, 25);
    add(plan, pool, Sample.SUM, 1 << 23, POWERS_OF_TEN);
    add(plan, pool, Sample.MERGESORT, 1_000_000, POWERS_OF_TEN);
    add(plan, pool, Sample.QUICKSORT, 1_000_000, POWERS_OF_TEN);
    add(plan, pool, Sample.QUEENS, 12, 0, 4, 6, 8, 10, 11);
    add(plan, pool, Sample.STRASSEN, 256, 4, 16, 64, 128);
  }

  private static void add(
      BenchmarkPlan plan, Setup pool, Sample sample, int size, int... thresholds) {
    String title = sample + " " + size + pool.suffix();
    BenchmarkPlan.Plot plot = plan.plot(title, "threshold", TIME, LINES);
    for (int threshold : thresholds) {
      Case ours = pool.of(sample, size, threshold);
      plot.add(Peer.CLEAVE.label(), threshold, ours);
      plot.add(Peer.FORK_JOIN.label(), threshold, ours.by(Peer.FORK_JOIN));
      plan.against(title + ", threshold " + threshold, ours, Peer.FORK_JOIN);
    }
  }
}
