package dev.cleave.bench.suite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.QueueStrategy;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Contest;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
import dev.cleave.bench.workload.WorkloadTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SuiteTest {
  private static final List<Case> EVERY_CASE =
      cases(Stream.of(Suite.values()).map(Suite::toString).toList());

  private static List<Case> cases(List<String> names) {
    return Suite.plan(names, false, new Setups(List.of(), List.of(QueueStrategy.values()), 2))
        .cases();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "headline",
        "learnt",
        "fork",
        "recursion",
        "search",
        "classic",
        "queues",
        "grain",
        "peers",
        "overhead",
        "loops",
        "sorts",
        "tasks",
        "schedules",
        "application",
        "manual",
        "spark"
      })
  void aReleasedSuiteStillMeasuresSomething(String name) {
    assertThat(cases(List.of(name))).isNotEmpty();
  }

  @Test
  void noTwoCasesReadAlike() {
    assertThat(EVERY_CASE).map(Case::toString).doesNotHaveDuplicates();
  }

  /** Or a long run would fail half way. */
  @Test
  void everyCaseNamesAWayThatItsWorkloadHas() {
    for (Case trial : EVERY_CASE) {
      Contest<?> contest = WorkloadTest.smallCase(trial.workload(), trial.threshold()).load();
      if (trial.peer() == Peer.CLEAVE || trial.peer() == Peer.SPARK) {
        assertThat(contest.forms()).as("%s", trial).contains(trial.form());
      } else {
        assertThat(contest.peers()).as("%s", trial).contains(trial.peer());
      }
    }
  }

  @Test
  void everyWorkloadThatOnlySuitesCanNameIsInOne() {
    assertThat(EVERY_CASE).map(Case::workload).containsAll(Workload.of(Workload.Kind.LAB));
  }
}
