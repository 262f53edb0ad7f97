package dev.cleave.bench.lab;

import dev.cleave.bench.lab.Forks.Effort;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Estimates how long forks will take. A case takes as long as it did in the round before. A new one
 * takes as long as the others have on average, apart from a cluster's fixed warm-up.
 */
final class TimeLeft {
  /** What starting a JVM and warming it adds to a fork. */
  private static final Duration FORK_OVERHEAD = Duration.ofSeconds(2);

  private final Map<Case, Duration> taken = new HashMap<>();
  private Duration usual;

  TimeLeft(Effort effort) {
    usual =
        FORK_OVERHEAD.plusMillis(
            (long) effort.warmups() * effort.warmupMillis()
                + (long) effort.iterations() * effort.iterationMillis());
  }

  void finished(List<Case> heat, Duration time) {
    heat.forEach(trial -> taken.put(trial, time.dividedBy(heat.size())));
    usual =
        taken.entrySet().stream()
            .map(fork -> fork.getValue().minus(fixedPart(fork.getKey())))
            .reduce(Duration.ZERO, Duration::plus)
            .dividedBy(taken.size());
  }

  Duration of(List<Case> forks) {
    return forks.stream()
        .map(trial -> taken.getOrDefault(trial, usual.plus(fixedPart(trial))))
        .reduce(Duration.ZERO, Duration::plus);
  }

  private static Duration fixedPart(Case trial) {
    return trial.peer() == Peer.SPARK ? Settle.CLUSTER_WARM_UP : Duration.ZERO;
  }
}
