package dev.cleave.bench.cli;

import dev.cleave.PoolConfig;
import dev.cleave.Tuner;
import dev.cleave.Tuning;
import dev.cleave.WorkerPool;
import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.workload.Sample;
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
    Sample sample = input.sample();
    Sample.Thresholds thresholds = sample.thresholds().orElseThrow(sample::noThreshold);
    if (!(seconds >= 0.001)) {
      throw new BadInputException("seconds: " + seconds + " (expected 0.001 or more)");
    }
    PoolConfig config = pool.config();
    try (WorkerPool workers = WorkerPool.create(config)) {
      spec.commandLine()
          .getOut()
          .print(tune(input.load(thresholds.usual()), workers, thresholds.least()));
    }
  }

  private <P, R> Tuning tune(Workload<P, R> workload, WorkerPool workers, int least) {
    return Tuner.<P>of(workload::skeleton, workload::freshProblem)
        .on(workers)
        .between(least, Integer.MAX_VALUE)
        .tune(Duration.ofMillis((long) (1000 * seconds)));
  }
}
