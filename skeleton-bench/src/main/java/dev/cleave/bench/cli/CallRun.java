package dev.cleave.bench.cli;

import com.google.common.base.Stopwatch;
import dev.cleave.PoolConfig;
import dev.cleave.RunStats;
import dev.cleave.WorkerPool;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Contest;
import dev.cleave.bench.workload.Loops;
import dev.cleave.bench.workload.Workload;
import dev.cleave.samples.patterns.EpccLoop;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** {@code run} for a sample that is no skeleton: a method that uses {@code Fork}, or a loop. */
final class CallRun {
  private CallRun() {}

  static RunReport run(
      Case trial, PoolConfig config, Optional<Duration> timeout, DoubleConsumer progress) {
    boolean isLoop = trial.workload().kind() == Workload.Kind.LOOP;
    Map<String, Object> settings = RunReport.settingsOf(config);
    if (isLoop) {
      settings.put("schedule", PoolOptions.asInput(() -> Loops.schedule(trial)).toString());
    }
    int calls = isLoop ? Loops.repetitions(trial) : 1;
    Contest<?> contest = trial.load();
    try (WorkerPool pool = WorkerPool.create(config)) {
      Contest.Pools pools = Contest.Pools.beside(pool);
      Timed timed =
          time(contest, trial, timeout.map(pools::withTimeout).orElse(pools), calls, progress);
      // The nodes of a Fork are plain calls, which nobody counts.
      long leaves = isLoop ? (long) calls * EpccLoop.N : 0;
      RunStats stats =
          RunStats.of(leaves, 0, pool.stats().tasks(), pool.stats().steals(), timed.elapsed());
      String argument = isLoop ? Integer.toString(calls) : trial.size();
      return new RunReport(
          trial.workload().toString(),
          argument,
          settings,
          timed.answer(),
          Map.of(),
          stats,
          List.of());
    }
  }

  private record Timed(Object answer, Duration elapsed) {}

  private static <R> Timed time(
      Contest<R> contest, Case trial, Contest.Pools pools, int calls, DoubleConsumer progress) {
    Supplier<R> call = contest.way(trial, pools);
    Stopwatch watch = Stopwatch.createStarted();
    R result = null;
    for (int done = 0; done < calls; done++) {
      progress.accept((double) done / calls);
      result = call.get();
    }
    Duration elapsed = watch.elapsed();
    // A loop that never ran has summed nothing.
    return new Timed(result == null ? 0.0 : contest.show(result).answer(), elapsed);
  }
}
