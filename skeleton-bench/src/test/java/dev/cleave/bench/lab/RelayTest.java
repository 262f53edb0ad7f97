package dev.cleave.bench.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.bench.lab.Forks.Effort;
import dev.cleave.bench.lab.Forks.Readings;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;
import org.openjdk.jmh.runner.options.TimeValue;

@Timeout(60)
class RelayTest {
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final RuntimeException broken = new IllegalStateException("a wrong answer");

  /** Stands for a fork, on a thread. */
  private IntFunction<String> fork(String name, int turns, Runnable last) {
    return port -> {
      try {
        log.add(name + " warms");
        Turns own = new Turns(Integer.toString(port));
        for (int turn = 1; turn <= turns; turn++) {
          own.await();
          log.add(name + turn);
        }
        last.run();
        return name;
      } finally {
        log.add(name + " ends");
      }
    };
  }

  private static List<String> run(List<IntFunction<String>> forks) {
    try (Relay<String> relay = new Relay<>()) {
      forks.forEach(relay::enter);
      return relay.run();
    }
  }

  private void fail() {
    throw broken;
  }

  @Test
  void forksWarmOneByOneAndThenTakeTurns() {
    assertThat(run(List.of(fork("a", 2, () -> {}), fork("b", 3, () -> {}))))
        .containsExactly("a", "b");
    assertThat(log)
        .containsExactly("a warms", "b warms", "a1", "b1", "a2", "a ends", "b2", "b3", "b ends");
  }

  private IntFunction<String> jmhFork(String name) {
    return port -> {
      Turns own = new Turns(Integer.toString(port));
      iterate(own, IterationType.WARMUP, 4, name + " warms");
      iterate(own, IterationType.MEASUREMENT, 1, name + " is timed");
      return name;
    };
  }

  private void iterate(Turns own, IterationType type, int count, String entry) {
    for (int i = 0; i < count; i++) {
      own.beforeIteration(null, new IterationParams(type, count, TimeValue.NONE, 1));
      log.add(entry);
    }
  }

  @Test
  void aForkThatHasWaitedWarmsAgainBeforeItIsTimed() {
    run(List.of(jmhFork("a"), jmhFork("b")));

    assertThat(String.join(", ", log))
        .isEqualTo(
            "a warms, a warms, b warms, b warms, a warms, b warms, a warms, b warms, "
                + "a is timed, b is timed");
  }

  @Test
  void aFailureInWarmingEndsTheForksThatWait() {
    assertThatThrownBy(() -> run(List.of(fork("a", 2, () -> {}), fork("b", 0, this::fail))))
        .isSameAs(broken);
    assertThat(log).containsExactly("a warms", "b warms", "b ends", "a ends");
  }

  @Test
  void aFailureInATurnEndsTheForksThatWait() {
    assertThatThrownBy(() -> run(List.of(fork("a", 3, () -> {}), fork("b", 1, this::fail))))
        .isSameAs(broken);
    assertThat(log).containsExactly("a warms", "b warms", "a1", "b1", "b ends", "a ends");
  }

  @Test
  void eachJmhForkOfAHeatGetsItsOwnReadings() {
    List<Case> heat =
        List.of(
            Case.of(Workload.SUM, 10_000, 1).by(Peer.SERIAL),
            Case.of(Workload.SUM, 10_000, 1).by(Peer.FORK_JOIN));
    List<Case> started = new ArrayList<>();

    List<Readings> readings = Forks.measure(heat, new Effort(1, 2, 1, 20, 3, 50), started::add);

    assertThat(started).isEqualTo(heat);
    assertThat(readings).allMatch(fork -> fork.nanos().size() == 3);
    // Only the second makes a task, of 16 bytes or more, for each value.
    assertThat(readings)
        .extracting(fork -> fork.bytes() > 16 * 10_000)
        .containsExactly(false, true);
  }
}
