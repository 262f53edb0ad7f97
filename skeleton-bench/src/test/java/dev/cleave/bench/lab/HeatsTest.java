package dev.cleave.bench.lab;

import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.SERIAL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeatsTest {
  private final BenchmarkPlan plan = new BenchmarkPlan();
  private final Case fib = Case.of(Workload.FIB, 10, 1);
  private final Case sum = Case.of(Workload.SUM, 10, 1);

  @Test
  void casesThatAreComparedShareAHeat() {
    plan.against("fib", fib, SERIAL);
    plan.against("sum", sum, SERIAL);
    plan.against("fib", fib, FORK_JOIN);

    assertThat(Heats.of(plan, 5))
        .containsExactly(
            List.of(fib.by(SERIAL), fib, fib.by(FORK_JOIN)), List.of(sum.by(SERIAL), sum));
  }

  @Test
  void aHeatIsNoWiderThanAllowed() {
    plan.against("fib", fib, SERIAL, FORK_JOIN);

    assertThat(Heats.of(plan, 2))
        .containsExactly(List.of(fib.by(SERIAL), fib), List.of(fib.by(FORK_JOIN)));
  }

  @Test
  void aClusterAColdStartAndACaseThatIsOnlyPlottedRunAlone() {
    plan.against("cluster", fib, Peer.SPARK);
    plan.against("cold", Case.of(Workload.COLD_START, 5, 0), FORK_JOIN);
    plan.plot("sum", "size", BenchmarkPlan.Measure.TIME, BenchmarkPlan.Style.BARS)
        .add("Cleave", 10, sum);

    assertThat(Heats.of(plan, 5)).hasSize(5).allMatch(heat -> heat.size() == 1);
  }
}
