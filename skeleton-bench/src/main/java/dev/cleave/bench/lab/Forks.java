package dev.cleave.bench.lab;

import com.google.gson.Gson;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Measures cases with JMH, each in a fresh JVM. */
public final class Forks {
  /**
   * How long to measure.
   *
   * @param rounds how many times the whole list of cases is gone through, so that a noisy minute
   *     does not fall on one side of a ratio alone
   * @param width the most cases in a heat
   */
  public record Effort(
      int rounds, int width, int warmups, int warmupMillis, int iterations, int iterationMillis) {}

  /** Each iteration's nanoseconds a job, as its caller sees them, and the bytes of one job. */
  record Readings(List<Double> nanos, double bytes) {}

  static {
    // JMH's lock allows one fork at a time. A heat keeps several, of which only one runs.
    System.setProperty("jmh.ignoreLock", "true");
  }

  private Forks() {}

  /** Returns the readings of a heat's cases, whose JVMs warm up one by one and then take turns. */
  static List<Readings> measure(List<Case> heat, Effort effort, Consumer<Case> starting) {
    if (heat.size() == 1) {
      Case trial = heat.get(0);
      starting.accept(trial);
      return List.of(
          trial.workload() == Workload.COLD_START
              ? ColdForks.measure(trial, effort.iterations())
              : fork(trial, effort, new OptionsBuilder()));
    }
    try (Relay<Readings> relay = new Relay<>()) {
      for (Case trial : heat) {
        starting.accept(trial);
        relay.enter(
            port ->
                fork(
                    trial,
                    effort,
                    new OptionsBuilder().addProfiler(Turns.class, Integer.toString(port))));
      }
      return relay.run();
    }
  }

  private static Readings fork(Case trial, Effort effort, ChainedOptionsBuilder turns) {
    ChainedOptionsBuilder options =
        turns
            .include(
                Trial.class.getName()
                    + (trial.workload().isBackToBack() ? ".backToBack" : ".oneByOne"))
            .param("spec", new Gson().toJson(trial))
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            .operationsPerInvocation(Callers.jobsEach(trial.callers()))
            .warmupIterations(effort.warmups())
            .warmupTime(TimeValue.milliseconds(effort.warmupMillis()))
            .measurementIterations(effort.iterations())
            .measurementTime(TimeValue.milliseconds(effort.iterationMillis()))
            .addProfiler(GCProfiler.class)
            .jvmArgsAppend(jvmOptions(trial))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    try {
      return readings(new Runner(options.build()).runSingle(), trial.callers());
    } catch (RunnerException e) {
      throw new IllegalStateException("the benchmark " + trial + " failed", e);
    }
  }

  private static String[] jvmOptions(Case trial) {
    // The same heap for all, and room for a case's large arrays besides.
    int arrays = trial.workload().intArrays();
    long heap =
        (trial.peer() == Peer.SPARK ? 600 : 400)
            + (arrays == 0 ? 0 : arrays * Long.parseLong(trial.size()) * Integer.BYTES / 1_000_000);
    return new String[] {
      // By default the common pool has one worker fewer, and on two cores sorts serially.
      "-Djava.util.concurrent.ForkJoinPool.common.parallelism=" + trial.workers(),
      // A heap that grows while it is timed costs whoever allocates page faults, unevenly.
      "-Xms" + heap + "m",
      "-Xmx" + heap + "m",
      "-XX:+AlwaysPreTouch"
    };
  }

  private static Readings readings(RunResult run, int callers) {
    List<Double> nanos = new ArrayList<>();
    for (IterationResult iteration :
        run.getBenchmarkResults().iterator().next().getIterationResults()) {
      nanos.add(iteration.getPrimaryResult().getScore());
    }
    // The profiler reports nothing for a run that allocates nothing.
    var allocated = run.getSecondaryResults().get("gc.alloc.rate.norm");
    return new Readings(nanos, allocated == null ? 0 : allocated.getScore() / callers);
  }
}
