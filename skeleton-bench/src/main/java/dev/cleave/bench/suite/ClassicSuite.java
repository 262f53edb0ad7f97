package dev.cleave.bench.suite;

import static dev.cleave.bench.lab.BenchmarkPlan.Measure.SPEED_UP;
import static dev.cleave.bench.lab.BenchmarkPlan.Measure.TIME;
import static dev.cleave.bench.lab.BenchmarkPlan.Style.LINES;

import dev.cleave.QueueStrategy;
import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.lab.Case;
import dev.cleave.bench.lab.Peer;
import dev.cleave.bench.workload.Sample;
import java.util.List;

final class ClassicSuite {
  private static final List<Integer> SORT_SIZES = List.of(10_000, 100_000, 1_000_000, 10_000_000);

  private ClassicSuite() {}

  static void add(BenchmarkPlan plan, Setups setups) {
    add(plan, setups, Sample.MERGESORT, SORT_SIZES, 2000);
    add(plan, setups, Sample.QUICKSORT, SORT_SIZES, 2000);
    add(plan, setups, Sample.FIB, List.of(24, 29, 34, 39), 10);
  }

  private static void add(
      BenchmarkPlan plan, Setups setups, Sample sample, List<Integer> sizes, int threshold) {
    BenchmarkPlan.Plot times = plan.plot(sample + ": time against size", "size", TIME, LINES);
    BenchmarkPlan.Plot speedUps =
        plan.plot(sample + ": speed-up against workers", "workers", SPEED_UP, LINES);
    for (int size : sizes) {
      Case serial = Case.of(sample, size, threshold).by(Peer.SERIAL);
      times.add("serial", size, serial);
      for (QueueStrategy queue : setups.queuesOr(QueueStrategy.LOCK_FREE)) {
        for (int workers : setups.workersOr(List.of(1, 2, 4, 8))) {
          Case ours = Case.of(sample, size, threshold).on(workers, queue);
          String pool = Setups.workers(workers) + Setups.suffix(queue);
          times.add(pool, size, ours);
          speedUps.add("size " + size + Setups.suffix(queue), workers, ours, serial);
          plan.against(sample + " " + size + ", " + pool, ours, Peer.SERIAL);
        }
      }
    }
  }
}
