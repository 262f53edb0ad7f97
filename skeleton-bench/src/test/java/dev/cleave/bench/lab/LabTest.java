package dev.cleave.bench.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cleave.QueueStrategy;
import dev.cleave.bench.lab.Forks.Effort;
import dev.cleave.bench.lab.Forks.Readings;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class LabTest {
  private final List<Case> order = new ArrayList<>();
  private final List<Results> saved = new ArrayList<>();

  private final Lab.Observer observer =
      new Lab.Observer() {
        @Override
        public void starting(int fork, int forks, Case trial, Duration left) {
          order.add(trial);
        }

        @Override
        public void measured(Results results) {
          saved.add(results);
        }
      };

  @Test
  void interleavesRoundsAndHasResultsAfterEveryHeat() {
    Case ours = Case.of(Workload.FIB, 10, 1).on(4, QueueStrategy.LOCK_FREE);
    Case serial = ours.by(Peer.SERIAL);
    BenchmarkPlan plan = new BenchmarkPlan();
    plan.against("fib", ours, Peer.SERIAL);
    plan.plot("bytes", "sample", BenchmarkPlan.Measure.BYTES_PER_NODE, BenchmarkPlan.Style.BARS)
        .add("Cleave", "fib", ours);

    Results results =
        run(
            plan,
            1,
            trial ->
                trial.equals(ours) ? List.of(90.0, 100.0, 110.0) : List.of(300.0, 300.0, 300.0));

    assertThat(order).containsExactly(serial, ours, serial, ours);
    assertThat(saved).extracting(Results::complete).containsExactly(false, false, false, true);
    assertThat(saved).extracting(partial -> partial.ratios().size()).containsExactly(0, 1, 1, 1);
    Results.Ratio row = results.ratios().get(0);
    assertThat(row.ratio().value()).isEqualTo(3);
    assertThat(row.ratio().noise()).isCloseTo(0.1, within(1e-9));
    assertThat(row.oversubscribed()).isTrue();
    // fib(10) has 177 nodes.
    assertThat(results.plots().get(0).points().get(0).y().value()).isEqualTo(2);
  }

  @Test
  void noiseThatFallsOnBothSidesOfAHeatCancels() {
    Case ours = Case.of(Workload.FIB, 10, 1);
    BenchmarkPlan plan = new BenchmarkPlan();
    plan.against("fib", ours, Peer.SERIAL);

    Results results =
        run(
            plan,
            2,
            trial ->
                trial.equals(ours) ? List.of(100.0, 150.0, 400.0) : List.of(200.0, 300.0, 800.0));

    assertThat(results.ratios().get(0).ratio()).isEqualTo(new Estimate(2, 0));
    assertThat(saved).extracting(Results::complete).containsExactly(false, true);
  }

  @Test
  void casesInDifferentHeatsAreNotPaired() {
    Case ours = Case.of(Workload.FIB, 10, 1);
    BenchmarkPlan plan = new BenchmarkPlan();
    plan.against("fib", ours, Peer.SERIAL, Peer.FORK_JOIN);

    Results results = run(plan, 2, trial -> List.of(90.0, 100.0, 110.0));

    assertThat(results.ratios().get(0).ratio().noise()).isZero();
    assertThat(results.ratios().get(1).ratio().noise())
        .isCloseTo(Math.hypot(0.1, 0.1), within(1e-9));
  }

  private Results run(BenchmarkPlan plan, int width, Function<Case, List<Double>> nanos) {
    Machine twoCores = new Machine("jdk", "cpu", 2, "os", "commit", "date");
    Lab.Timer timer =
        (heat, effort, starting) -> {
          heat.forEach(starting);
          return heat.stream().map(trial -> new Readings(nanos.apply(trial), 354)).toList();
        };
    return new Lab(plan, new Effort(2, width, 1, 1, 3, 1), twoCores, timer).run(observer);
  }
}
