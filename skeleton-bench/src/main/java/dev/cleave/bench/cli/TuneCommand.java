package dev.cleave.bench.cli;

import dev.cleave.PoolConfig;
import dev.cleave.Tuner;
import dev.cleave.Tuning;
import dev.cleave.WorkerPool;
import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.workload.Contest;
import dev.cleave.bench.workload.Form;
import dev.cleave.bench.workload.Workload;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "tune", description = "Finds a sample's best threshold.", sortOptions = false)
final class TuneCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private PoolOptions pool;
  @Mixin private SampleOptions input;

  @Option(names = "--seconds", paramLabel = "N", description = "the time to spend (default: 15)")
  private double seconds = 15;

  @Override
  public void run() {
    Workload.Thresholds thresholds = ThresholdOption.thresholdsOf(input.skeleton());
    if (!(seconds >= 0.001)) {
      throw new BadInputException("seconds: " + seconds + " (expected 0.001 or more)");
    }
    PoolConfig config = pool.config();
    try (WorkerPool workers = WorkerPool.create(config)) {
      Contest<?> contest = input.load(thresholds.usual());
      spec.commandLine()
          .getOut()
          .print(tune(contest, contest.solver(Form.PLAIN), workers, thresholds.least()));
    }
  }

  private <P> Tuning tune(
      Contest<?> contest, Contest.Solver<P, ?, ?> solver, WorkerPool workers, int least) {
    return Tuner.<P>of(solver.skeletonAt(), contest.freshProblems(solver, workers))
        .on(workers)
        .between(least, Integer.MAX_VALUE)
        .tune(Duration.ofMillis((long) (1000 * seconds)));
  }
}
