package dev.cleave.bench.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cleave.QueueStrategy;
import dev.cleave.bench.lab.Forks.Effort;
import dev.cleave.bench.lab.Forks.Readings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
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
  void interleavesRoundsAndHasResultsAfterEveryFork() {
    Case ours = Case.of("fib", 10, 1).on(4, QueueStrategy.LOCK_FREE);
    Case serial = ours.by(Peer.SERIAL);
    Agenda agenda = new Agenda();
    agenda.against("fib", ours, Peer.SERIAL);
    agenda
        .plot("bytes", "sample", Agenda.Measure.BYTES_PER_NODE, Agenda.Style.BARS)
        .add("Cleave", "fib", ours);
    Machine twoCores = new Machine("jdk", "cpu", 2, "os", "commit", "date");

    Results results =
        new Lab(
                agenda,
                new Effort(2, 1, 1, 3, 1),
                twoCores,
                (trial, effort) ->
                    new Readings(
                        trial.equals(ours) ? List.of(90.0, 100.0, 110.0) : List.of(300.0), 354))
            .run(observer);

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
}
