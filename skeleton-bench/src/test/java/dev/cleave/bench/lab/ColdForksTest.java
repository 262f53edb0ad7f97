package dev.cleave.bench.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.cleave.QueueStrategy;
import dev.cleave.bench.lab.Contestants.Special;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class ColdForksTest {
  private final Case cold = Case.of(Special.COLD_START, 5, 0);
  private final Map<String, String> environment =
      new HashMap<>(Map.of("LANG", "C", "CLEAVE_SPAWN", "eager"));

  @Test
  void theDefaultPoolIsLeftToCountItsOwnCores() {
    ColdForks.configure(environment, cold.on(4, QueueStrategy.LOCK_FREE), 4);

    assertThat(environment).containsOnly(entry("LANG", "C"));
  }

  @Test
  void anotherPoolIsSetByVariables() {
    ColdForks.configure(environment, cold.on(3, QueueStrategy.LOCKING), 4);

    assertThat(environment)
        .containsOnly(
            entry("LANG", "C"), entry("CLEAVE_WORKERS", "3"), entry("CLEAVE_QUEUE", "LOCKING"));
  }

  @ParameterizedTest
  @EnumSource(names = {"CLEAVE", "FORK_JOIN"})
  void eachReadingComesFromAJvmThatGotTheAnswer(Peer peer) {
    assertThat(ColdForks.measure(cold.by(peer), 2).nanos()).hasSize(2).allMatch(time -> time > 0);
  }
}
