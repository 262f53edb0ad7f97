package dev.cleave.bench.lab;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.bench.lab.Forks.Effort;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimeLeftTest {
  private final TimeLeft left = new TimeLeft(new Effort(2, 2, 4, 500, 10, 100));
  private final Case ours = Case.of(Workload.FIB, 10, 1);
  private final Case serial = ours.by(Peer.SERIAL);
  private final Case peer = ours.by(Peer.FORK_JOIN);
  private final Case cluster = ours.by(Peer.SPARK);

  @Test
  void theFirstGuessCountsAClustersWarmUp() {
    assertThat(left.of(List.of(ours, serial))).hasSeconds(10);
    assertThat(left.of(List.of(ours, cluster))).hasSeconds(70);
  }

  @Test
  void aNewCaseTakesTheAverageWithoutTheWarmUp() {
    left.finished(List.of(ours), ofSeconds(10));
    assertThat(left.of(List.of(cluster))).hasSeconds(70);

    left.finished(List.of(cluster), ofSeconds(90));
    assertThat(left.of(List.of(serial))).hasSeconds(20);
  }

  @Test
  void aCaseTakesItsShareOfItsLastHeat() {
    left.finished(List.of(ours, serial), ofSeconds(8));
    left.finished(List.of(peer), ofSeconds(100));

    assertThat(left.of(List.of(ours, ours, serial))).hasSeconds(12);
  }
}
