package dev.cleave.bench.cli;

import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.io.OutputFiles;
import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.lab.Forks.Effort;
import dev.cleave.bench.lab.Heats;
import dev.cleave.bench.lab.Lab;
import dev.cleave.bench.lab.Machine;
import dev.cleave.bench.lab.Results;
import dev.cleave.bench.lab.ResultsFile;
import dev.cleave.bench.lab.ScalingCounts;
import dev.cleave.bench.report.HtmlPage;
import dev.cleave.bench.report.RatioTables;
import dev.cleave.bench.suite.Setups;
import dev.cleave.bench.suite.Suite;
import dev.cleave.bench.workload.Case;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "bench",
    description = "Measures with JMH, and draws the results.",
    sortOptions = false)
final class BenchCommand implements Runnable, Lab.Observer {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "SUITE|SAMPLE",
      description = "see cleave list (default: every suite but manual, scaling and spark)")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--quick",
      description = "one briefly warmed JVM a case, not three; with no names, a first look")
  private boolean quick;

  @Option(names = "--markdown", description = "print the ratios as Markdown tables")
  private boolean markdown;

  @Option(names = "--workers", split = ",", paramLabel = "N", description = "worker counts")
  private List<Integer> workers = new ArrayList<>();

  @Option(
      names = "--queue",
      split = ",",
      paramLabel = "NAME",
      description = "lock-free, locking, shared")
  private List<QueueStrategy> queues = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "default: a new folder in bench-results")
  private Path out =
      Path.of(
          "bench-results",
          DateTimeFormatter.ofPattern("uuuu-MM-dd-HHmmss")
              .withZone(ZoneOffset.UTC)
              .format(Instant.now()));

  @Override
  public void run() {
    Machine machine = Machine.current();
    BenchmarkPlan plan = plan(machine.cores());
    PrintWriter text = spec.commandLine().getOut();
    if (names.stream()
        .anyMatch(name -> Names.find(Suite.class, name).orElse(null) == Suite.SCALING)) {
      text.print(RatioTables.counts(SoleRun.of(() -> ScalingCounts.measure(workers))));
      text.flush();
      if (plan.cases().isEmpty()) {
        return;
      }
    }
    Results results = SoleRun.of(() -> measure(plan, machine));
    text.print(markdown ? RatioTables.markdown(results) : RatioTables.of(results));
    text.println("wrote " + out.resolve(ResultsFile.NAME) + " and " + out.resolve(HtmlPage.NAME));
  }

  private Results measure(BenchmarkPlan plan, Machine machine) {
    OutputFiles.createDirectory(out);
    Notices.print(spec.commandLine(), "results are saved in " + out + " as they come");
    return new Lab(plan, quick ? quickEffort() : fullEffort(), machine).run(this);
  }

  /** A heat has room for fib on every queue under both policies, and for its peers. */
  private static Effort quickEffort() {
    return new Effort(1, Heats.affordableWidth(9), 8, 150, 6, 100);
  }

  /** Coarse work calls its lambdas seldom, and the JIT may turn to them only after seconds. */
  private static Effort fullEffort() {
    // Not a constant: every command loads this class, and asking for the memory starts JMX.
    return new Effort(3, Heats.affordableWidth(5), 8, 400, 10, 100);
  }

  BenchmarkPlan plan(int cores) {
    workers.forEach(count -> PoolOptions.asInput(() -> PoolConfig.builder().workers(count)));
    return Suite.plan(names, quick, new Setups(workers, queues, cores));
  }

  @Override
  public void starting(int fork, int forks, Case trial, Duration left) {
    PrintWriter err = spec.commandLine().getErr();
    err.printf(
        "[%d/%d, about %d:%02d left] %s%n",
        fork, forks, left.toMinutes(), left.toSecondsPart(), trial);
    err.flush();
  }

  @Override
  public void measured(Results results) {
    ResultsFile.write(out.resolve(ResultsFile.NAME), results);
    HtmlPage.write(out.resolve(HtmlPage.NAME), "Cleave benchmarks", "bench.js", results);
  }
}
