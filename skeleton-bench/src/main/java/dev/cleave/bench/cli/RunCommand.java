package dev.cleave.bench.cli;

import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.SkeletonException;
import dev.cleave.WorkerPool;
import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.io.IntegerLines;
import dev.cleave.bench.io.Json;
import dev.cleave.bench.io.OutputFiles;
import dev.cleave.bench.workload.Sample;
import dev.cleave.bench.workload.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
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

  @Option(
      names = "--threshold",
      paramLabel = "N",
      description = "the largest problem that is not divided")
  private @Nullable Integer threshold;

  @Mixin private SampleOptions input;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "for the sorts: where the values go, or - for standard output")
  private @Nullable String output;

  @Option(names = "--json", description = "print the report as JSON")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    Sample sample = input.sample();
    PoolConfig config = pool.config();
    int cutOff = sample.threshold(threshold);
    if (output != null) {
      input.checkIsSort("--output");
    }
    RunReport report =
        run(input.load().apply(cutOff), config, sample.thresholds().isPresent() ? cutOff : null);

    CommandLine command = spec.commandLine();
    report.warnings().forEach(warning -> Notices.print(command, warning));
    PrintWriter out =
        SampleOptions.STANDARD_STREAM.equals(output) ? command.getErr() : command.getOut();
    out.print(json ? Json.pretty(report) : report.text());
    out.flush();
    return ExitCode.OK;
  }

  private <P, R> RunReport run(Workload<P, R> workload, PoolConfig config, @Nullable Integer cutOff)
      throws IOException {
    DivideAndConquer<P, R> job = new DivideAndConquer<>(workload.skeleton(), workload.problem());
    try (WorkerPool workers = WorkerPool.create(config)) {
      job.on(workers).compute();
    } catch (SkeletonException tooDeep) {
      throw new BadInputException(Objects.toString(tooDeep.getMessage()));
    }
    R result = job.getResult();
    if (output != null) {
      write((int[]) result, output);
    }
    return RunReport.of(
        input.sample().toString(),
        input.argument(),
        cutOff,
        config,
        workload.answer(result),
        job.getStats(),
        workload.warnings(result));
  }

  private void write(int[] sorted, String file) throws IOException {
    if (file.equals(SampleOptions.STANDARD_STREAM)) {
      IntegerLines.write(sorted, spec.commandLine().getOut());
    } else {
      OutputFiles.replace(Path.of(file), out -> IntegerLines.write(sorted, out));
    }
  }
}
