package dev.cleave.bench.cli;

import dev.cleave.BestSoFar;
import dev.cleave.DeadlineException;
import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.PoolConfig;
import dev.cleave.Schedule;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.io.IntegerLines;
import dev.cleave.bench.io.OutputFiles;
import dev.cleave.bench.report.Units;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Cluster;
import dev.cleave.bench.workload.Contest;
import dev.cleave.bench.workload.Workload;
import dev.cleave.spi.Slice;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "run", description = "Runs a sample once.", sortOptions = false)
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private PoolOptions pool;
  @Mixin private ThresholdOption threshold;
  @Mixin private SampleOptions input;
  @Mixin private EngineOptions engine;
  @Mixin private TimeoutOption timeout;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "for the sorts: where the values go, or - for standard output")
  private @Nullable String output;

  @Option(
      names = "--schedule",
      paramLabel = "NAME[,CHUNK]",
      description =
          "for the loops: auto (default), static, dynamic, guided, affinity, semi-static or longest-first")
  private @Nullable String schedule;

  @Option(names = "--trace-steals", description = "print each steal on standard error")
  private boolean traceSteals;

  @Option(names = "--json", description = "print the report as JSON")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    CommandLine command = spec.commandLine();
    if (output != null) {
      input.checkIsSort("--output");
    }
    RunReport report;
    try (ProgressBar bar = ProgressBar.on(command.getErr(), !traceSteals)) {
      report = run(bar);
    } catch (DeadlineException e) {
      Notices.print(command, "no result within --timeout " + timeout);
      return ExitCode.SOFTWARE;
    }
    report.warnings().forEach(warning -> Notices.print(command, warning));
    PrintWriter out =
        SampleOptions.STANDARD_STREAM.equals(output) ? command.getErr() : command.getOut();
    out.print(json ? report.json() : report.text());
    out.flush();
    return ExitCode.OK;
  }

  private RunReport run(ProgressBar bar) throws IOException {
    Workload sample = input.sample();
    boolean isLoop = sample.kind() == Workload.Kind.LOOP;
    if (schedule != null && !isLoop) {
      throw new BadInputException("--schedule is for epcc1 and epcc2, not " + sample);
    }
    if (sample.kind() == Workload.Kind.SKELETON) {
      return runSkeleton(sample, bar);
    }
    if (threshold.isGiven()
        || traceSteals
        || (isLoop && timeout.value().isPresent())
        || engine.sparkMaster(pool).isPresent()) {
      throw new BadInputException(
          String.format(
              "--threshold, %s--trace-steals and Spark are for skeletons, and %s %s",
              isLoop ? "--timeout, " : "", sample, SampleOptions.whatItIs(sample)));
    }
    Case trial = input.trial(0);
    if (isLoop) {
      trial = trial.as(schedule != null ? schedule : PoolOptions.asInput(Schedule::configured));
    }
    return CallRun.run(trial, pool.config(), timeout.value(), bar);
  }

  /** Refuses a sample that would give a wrong answer on a cluster. */
  private static void checkTravels(Workload sample) {
    if (sample.isSort() || sample == Workload.DU) {
      String reason =
          sample.isSort()
              ? "it sorts one array in place, and Spark gives each executor a copy"
              : "it reads this machine's files, which executors do not share";
      throw new BadInputException(sample + " cannot run on Spark: " + reason);
    }
  }

  private RunReport runSkeleton(Workload sample, ProgressBar bar) throws IOException {
    PoolConfig config = pool.config();
    String master = engine.sparkMaster(pool).orElse(null);
    if (master != null) {
      checkTravels(sample);
      if (traceSteals) {
        throw new BadInputException("--trace-steals is for the local engine");
      }
    }
    Map<String, Object> settings =
        master == null ? RunReport.settingsOf(config) : RunReport.settingsOf(master);
    int cutOff = threshold.of(sample);
    if (sample.thresholds().isPresent()) {
      settings.put(RunReport.THRESHOLD, cutOff == Case.AUTO ? ThresholdOption.AUTO : cutOff);
    }
    Contest<?> contest = input.load(cutOff);
    if (master != null) {
      try (Cluster cluster = new Cluster(master)) {
        return solve(contest, cutOff, cluster.engine(), settings, bar);
      }
    }
    try (WorkerPool workers = WorkerPool.create(config)) {
      return solve(contest, cutOff, workers, settings, bar);
    }
  }

  private <R> RunReport solve(
      Contest<R> contest, int cutOff, Engine where, Map<String, Object> settings, ProgressBar bar)
      throws IOException {
    return solve(contest, contest.fastest(), cutOff, where, settings, bar);
  }

  @SuppressWarnings("NullAway") // Before JDK 21, javac hides that a result may be null.
  private <P, Q extends @Nullable Object, R> RunReport solve(
      Contest<R> contest,
      Contest.Solver<P, Q, R> solver,
      int cutOff,
      Engine where,
      Map<String, Object> settings,
      ProgressBar bar)
      throws IOException {
    Skeleton<P, Q> skeleton = solver.skeletonAt().apply(cutOff);
    DivideAndConquer<P, Q> job =
        new DivideAndConquer<>(skeleton, solver.problem().get()).on(where).onProgress(bar);
    timeout.value().ifPresent(job::timeout);
    if (traceSteals) {
      // One call prints a whole line, under the writer's lock.
      PrintWriter err = spec.commandLine().getErr();
      job.onSteal(
          (thief, victim, depth) ->
              err.println(
                  "steal: worker " + thief + " from worker " + victim + " at depth " + depth));
    }
    Map<String, Object> details = new LinkedHashMap<>();
    R result =
        solver
            .result()
            .apply(
                Slice.kindOf(skeleton) == Slice.Kind.MAXIMIZE
                    ? optimize(job, bar, details)
                    : job.compute());
    Contest.Shown shown = contest.show(result);
    details.putAll(shown.details());
    if (output != null) {
      write((int[]) result, output);
    }
    return new RunReport(
        input.sample().toString(),
        input.argument(),
        settings,
        shown.answer(),
        details,
        job.getStats(),
        shown.warnings());
  }

  /** Shows each improvement as it comes, and makes do with the last if the time runs out. */
  @SuppressWarnings("unchecked") // An optimisation's result is an Optional of its problem.
  private <P, Q extends @Nullable Object> Q optimize(
      DivideAndConquer<P, Q> job, ProgressBar bar, Map<String, Object> details) {
    long start = System.nanoTime();
    job.onImprovement(
        better -> {
          bar.wipe();
          Notices.print(
              spec.commandLine(),
              "best so far "
                  + (long) better.value()
                  + ", after "
                  + Units.time((double) (System.nanoTime() - start)));
        });
    try {
      Q best = job.compute();
      details.put(RunReport.PROVEN, true);
      return best;
    } catch (DeadlineException e) {
      details.put(RunReport.PROVEN, false);
      return (Q) job.getBestSoFar().map(BestSoFar::solution);
    }
  }

  private void write(int[] sorted, String file) throws IOException {
    if (file.equals(SampleOptions.STANDARD_STREAM)) {
      IntegerLines.write(sorted, spec.commandLine().getOut());
    } else {
      OutputFiles.replace(Path.of(file), out -> IntegerLines.write(sorted, out));
    }
  }
}
