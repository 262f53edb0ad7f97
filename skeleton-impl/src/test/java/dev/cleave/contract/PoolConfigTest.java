package dev.cleave.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.WorkerPool;
import dev.cleave.testing.ChildJvm;
import dev.cleave.testing.Skeletons;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PoolConfigTest {
  static final class PrintConfigs {
    public static void main(String[] args) {
      System.out.println(WorkerPool.common().config());
      System.out.println(PoolConfig.builder().workers(7).queue(QueueStrategy.LOCK_FREE).build());
    }
  }

  @Test
  void hasDefaults() throws Exception {
    assertThat(ChildJvm.run(PrintConfigs.class, "-XX:ActiveProcessorCount=1").get(0))
        .isEqualTo(
            "PoolConfig{workers=1, queue=LOCK_FREE, spawn=ADAPTIVE, stealing=RANDOM, maxDepth=2000000}");
  }

  @Test
  void prefersSetterToPropertyToVariable() throws Exception {
    Map<String, String> variables =
        Map.of(
            "CLEAVE_WORKERS", "5",
            "CLEAVE_QUEUE", "locking",
            "CLEAVE_SPAWN", "Eager",
            "CLEAVE_STEALING", " most-loaded ",
            "CLEAVE_MAX_DEPTH", "99");

    assertThat(
            ChildJvm.run(
                PrintConfigs.class,
                variables,
                "-Dcleave.workers= 3",
                "-Dcleave.queue=shared",
                "-Dcleave.spawn= "))
        .containsExactly(
            "PoolConfig{workers=3, queue=SHARED, spawn=EAGER, stealing=MOST_LOADED, maxDepth=99}",
            "PoolConfig{workers=7, queue=LOCK_FREE, spawn=EAGER, stealing=MOST_LOADED, maxDepth=99}");
  }

  static final class UseTwice {
    public static void main(String[] args) {
      for (int use = 0; use < 2; use++) {
        try {
          Skeletons.FIB.solve(5);
        } catch (IllegalArgumentException e) {
          System.out.println(e.getMessage());
        }
      }
      System.setProperty("cleave.queue", "locking");
      System.out.println(Skeletons.FIB.solve(10));
    }
  }

  @Test
  void reportsABadValueAtEachUseUntilItIsMended() throws Exception {
    String error =
        "queue: fast (expected one of LOCK_FREE, LOCKING, SHARED; set by the variable CLEAVE_QUEUE)";

    assertThat(ChildJvm.run(UseTwice.class, Map.of("CLEAVE_QUEUE", "fast")))
        .containsExactly(error, error, "55");
  }

  @ParameterizedTest
  @CsvSource({
    "workers, 0, 1 to 1024",
    "workers, 1025, 1 to 1024",
    "workers, many, 1 to 1024",
    "maxDepth, 99999999999, 1 to 2147483647",
    "spawn, lazy, 'one of ADAPTIVE, EAGER'",
    "stealing, none, 'one of RANDOM, HIERARCHICAL, MOST_LOADED'"
  })
  void namesABadProperty(String setting, String value, String choices) {
    System.setProperty("cleave." + setting, value);
    try {
      assertThatIllegalArgumentException()
          .isThrownBy(PoolConfig.builder()::build)
          .withMessage(
              "%s: %s (expected %s; set by the property cleave.%1$s)", setting, value, choices);
    } finally {
      System.clearProperty("cleave." + setting);
    }
  }

  @Test
  void failsAtABadSetter() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PoolConfig.builder().workers(0))
        .withMessage("workers: 0 (expected 1 to 1024)");
    assertThatIllegalArgumentException().isThrownBy(() -> PoolConfig.builder().maxDepth(0));
  }
}
