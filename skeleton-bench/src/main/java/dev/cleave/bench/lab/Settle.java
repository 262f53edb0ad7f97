package dev.cleave.bench.lab;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Warms a contestant until the JIT has caught up. With a worker on every core the compiler threads
 * starve, so the work stops now and then to let them finish. Every peer gets the same.
 */
final class Settle {
  private static final int MAX_ROUNDS = 4;
  private static final long ROUND_NANOS = 120_000_000;
  private static final long MAX_WORK_NANOS = 700_000_000;
  private static final Duration PAUSE = Duration.ofMillis(30);
  private static final int MAX_PAUSES = 60;

  /** Spark's own code runs only a few times a second, so the JIT takes this long to reach it. */
  static final Duration CLUSTER_WARM_UP = Duration.ofMinutes(1);

  private Settle() {}

  /** Runs a contestant whose work is in other processes, which must first start and warm up. */
  static void warmCluster(Contestant<?> contestant) {
    for (long start = System.nanoTime(); System.nanoTime() - start < CLUSTER_WARM_UP.toNanos(); ) {
      contestant.runChecked();
    }
  }

  static <R> void warm(Contestant<R> contestant) {
    awaitQuiet();
    long worked = 0;
    for (int round = 0; round < MAX_ROUNDS && worked < MAX_WORK_NANOS; round++) {
      long start = System.nanoTime();
      R result;
      do {
        contestant.reset().run();
        result = contestant.work().get();
      } while (System.nanoTime() - start < ROUND_NANOS);
      worked += System.nanoTime() - start;
      contestant.check().accept(result);
      awaitQuiet();
    }
  }

  /** Returns once this JVM uses next to no processor time. */
  static void awaitQuiet() {
    for (int pause = 0; pause < MAX_PAUSES; pause++) {
      Duration before = cpuTime();
      LockSupport.parkNanos(PAUSE.toNanos());
      if (cpuTime().minus(before).compareTo(PAUSE.dividedBy(2)) < 0) {
        return;
      }
    }
  }

  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
  }
}
