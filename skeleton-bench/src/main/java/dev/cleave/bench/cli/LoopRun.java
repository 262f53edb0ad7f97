package dev.cleave.bench.cli;

import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.RunStats;
import dev.cleave.Schedule;
import dev.cleave.WorkerPool;
import dev.cleave.bench.workload.LoopSample;
import dev.cleave.samples.patterns.EpccLoop;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/** {@code run} for a loop sample. */
final class LoopRun {
  private LoopRun() {}

  static RunReport run(
      LoopSample sample,
      int repetitions,
      Schedule schedule,
      PoolConfig config,
      DoubleConsumer progress) {
    EpccLoop loop = sample.create();
    try (WorkerPool pool = WorkerPool.create(config)) {
      long start = System.nanoTime();
      for (int done = 0; done < repetitions; done++) {
        progress.accept((double) done / repetitions);
        loop.run(Parallel.on(pool), schedule);
      }
      Duration elapsed = Duration.ofNanos(System.nanoTime() - start);
      RunStats stats =
          RunStats.of(
              (long) repetitions * EpccLoop.N,
              0,
              pool.stats().tasks(),
              pool.stats().steals(),
              elapsed);
      Map<String, Object> settings = RunReport.settingsOf(config);
      settings.put("schedule", schedule.toString());
      return new RunReport(
          sample.toString(),
          Integer.toString(repetitions),
          settings,
          loop.sum(),
          Map.of(),
          stats,
          List.of());
    }
  }
}
