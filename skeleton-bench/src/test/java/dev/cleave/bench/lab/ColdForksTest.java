package dev.cleave.bench.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.cleave.QueueStrategy;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
import java.io.File;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class ColdForksTest {
  private final Case cold = Case.of(Workload.COLD_START, 5, 0);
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

  @Test
  void theClassPathIsAUsersWhateverOrderTheLabsIsIn() {
    String lib = "/cleave/skeleton-bench/target/launcher/lib/";
    String program = "/cleave/skeleton-bench/target/classes";
    String api = lib + "skeleton-api-0.1.0.jar";
    String impl = lib + "skeleton-impl-0.1.0.jar";
    String guava = lib + "guava-33.8.0-jre.jar";
    String labs =
        String.join(
            File.pathSeparator,
            guava,
            lib + "listenablefuture-9999.0-empty-to-avoid-conflict-with-guava.jar",
            api,
            lib + "jmh-core-1.37.jar",
            impl,
            program);

    assertThat(ColdForks.usersClassPath(labs))
        .isEqualTo(String.join(File.pathSeparator, program, impl, api, guava));
  }

  @ParameterizedTest
  @EnumSource(names = {"CLEAVE", "FORK_JOIN"})
  void eachReadingComesFromAJvmThatGotTheAnswer(Peer peer) {
    assertThat(ColdForks.measure(cold.by(peer), 2).nanos()).hasSize(2).allMatch(time -> time > 0);
  }
}
