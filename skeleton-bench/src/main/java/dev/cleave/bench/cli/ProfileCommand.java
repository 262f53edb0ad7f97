package dev.cleave.bench.cli;

import com.google.gson.JsonParser;
import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.Profile;
import dev.cleave.WorkerPool;
import dev.cleave.bench.io.OutputFiles;
import dev.cleave.bench.report.HtmlPage;
import dev.cleave.bench.report.Units;
import dev.cleave.bench.workload.Workload;
import dev.cleave.impl.topology.PhysicalCores;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "profile",
    description = "Shows a sample's work, span and predicted speed-up.",
    sortOptions = false)
final class ProfileCommand implements Runnable {
  private static final long CHECK_NANOS = 4_000_000_000L;

  @Spec private CommandSpec spec;
  @Mixin private PoolOptions pool;
  @Mixin private ThresholdOption threshold;
  @Mixin private SampleOptions input;

  @Option(names = "--json", description = "print profile.json, and not the summary")
  private boolean json;

  @Option(names = "--out", paramLabel = "DIR", description = "default: profile-results")
  private Path out = Path.of("profile-results");

  @Override
  public void run() {
    PoolConfig config = pool.config();
    Workload<?, ?> workload = input.load(threshold.of(input.sample()));
    OutputFiles.createDirectory(out);
    try (WorkerPool workers = WorkerPool.create(config)) {
      profile(workload, workers);
    }
  }

  private <P, R> void profile(Workload<P, R> workload, WorkerPool workers) {
    Profile profile = Profile.of(workload.skeleton(), workload::freshProblem, workers);
    String figures = profile.toJson();
    OutputFiles.replace(out.resolve("profile.json"), file -> file.write(figures));
    OutputFiles.replace(out.resolve("trace.json"), file -> file.write(profile.toTraceJson()));
    String title = "Profile of " + input.sample() + " " + input.argument();
    HtmlPage.write(
        out.resolve(HtmlPage.NAME), title, "profile.js", JsonParser.parseString(figures));

    PrintWriter text = spec.commandLine().getOut();
    text.print(json ? figures : profile.toString());
    text.flush();
    int cores = Math.min(workers.config().workers(), PhysicalCores.count());
    if (!json && cores > 1 && cores <= 256) {
      text.printf(
          "%nOn %s cores: predicted %s, measured %s without the timers.%n",
          cores,
          Units.times(profile.predict(cores).simulated()),
          Units.times(measureSpeedUp(workload, workers, cores)));
    }
    Notices.print(spec.commandLine(), "wrote profile.json, trace.json and report.html in " + out);
  }

  /** Returns the best time on one worker over the best on {@code cores}, from alternating runs. */
  private static <P, R> double measureSpeedUp(
      Workload<P, R> workload, WorkerPool workers, int cores) {
    double[] best = {Double.MAX_VALUE, Double.MAX_VALUE};
    long start = System.nanoTime();
    for (int run = 0; run < 2 || System.nanoTime() - start < CHECK_NANOS; run++) {
      DivideAndConquer<P, R> job =
          new DivideAndConquer<>(workload.skeleton(), workload.freshProblem());
      job.on(workers).maxWorkers(run % 2 == 0 ? 1 : cores).compute();
      best[run % 2] = Math.min(best[run % 2], (double) job.getStats().elapsed().toNanos());
    }
    return best[0] / best[1];
  }
}
