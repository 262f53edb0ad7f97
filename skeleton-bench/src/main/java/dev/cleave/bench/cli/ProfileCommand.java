package dev.cleave.bench.cli;

import com.google.gson.JsonParser;
import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.Profile;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import dev.cleave.bench.io.OutputFiles;
import dev.cleave.bench.report.HtmlPage;
import dev.cleave.bench.report.Units;
import dev.cleave.bench.workload.Contest;
import dev.cleave.bench.workload.Form;
import dev.cleave.impl.topology.PhysicalCores;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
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
    int cutOff = threshold.of(input.skeleton());
    Contest<?> contest = input.load(cutOff);
    OutputFiles.createDirectory(out);
    try (WorkerPool workers = WorkerPool.create(config)) {
      profile(contest, contest.solver(Form.PLAIN), cutOff, workers);
    }
  }

  private <P, R extends @Nullable Object> void profile(
      Contest<?> contest, Contest.Solver<P, R, ?> solver, int cutOff, WorkerPool workers) {
    Skeleton<P, R> skeleton = solver.skeletonAt().apply(cutOff);
    Supplier<P> problems = contest.freshProblems(solver, workers);
    Profile profile = Profile.of(skeleton, problems, workers);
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
          Units.times(measureSpeedUp(skeleton, problems, workers, cores)));
    }
    Notices.print(spec.commandLine(), "wrote profile.json, trace.json and report.html in " + out);
  }

  /** Returns the best time on one worker over the best on {@code cores}, from alternating runs. */
  private static <P, R extends @Nullable Object> double measureSpeedUp(
      Skeleton<P, R> skeleton, Supplier<P> problems, WorkerPool workers, int cores) {
    double[] best = {Double.MAX_VALUE, Double.MAX_VALUE};
    long start = System.nanoTime();
    for (int run = 0; run < 2 || System.nanoTime() - start < CHECK_NANOS; run++) {
      DivideAndConquer<P, R> job = new DivideAndConquer<>(skeleton, problems.get());
      job.on(workers).maxWorkers(run % 2 == 0 ? 1 : cores).compute();
      best[run % 2] = Math.min(best[run % 2], (double) job.getStats().elapsed().toNanos());
    }
    return best[0] / best[1];
  }
}
