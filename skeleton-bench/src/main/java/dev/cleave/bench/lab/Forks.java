package dev.cleave.bench.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import dev.cleave.bench.lab.Contestants.Special;
import dev.cleave.bench.workload.Workload;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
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

/** Measures one case in a fresh JVM. */
public final class Forks {
  /**
   * How long to measure.
   *
   * @param rounds how many times the whole list of cases is gone through, so that a noisy minute
   *     does not fall on one side of a ratio alone
   */
  public record Effort(
      int rounds, int warmups, int warmupMillis, int iterations, int iterationMillis) {}

  /** Each iteration's nanoseconds a run, and the bytes allocated in a run. */
  record Readings(List<Double> nanos, double bytes) {}

  private Forks() {}

  static Readings measure(Case trial, Effort effort) {
    Special special = Contestants.special(trial).orElse(null);
    if (special == Special.COLD_START) {
      return coldStarts(trial, effort.iterations());
    }
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(
                Trial.class.getName()
                    + (Contestants.isBackToBack(trial) ? ".backToBack" : ".oneByOne"))
            .param("spec", new Gson().toJson(trial))
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            .threads(trial.callers())
            .warmupIterations(effort.warmups())
            .warmupTime(TimeValue.milliseconds(effort.warmupMillis()))
            .measurementIterations(effort.iterations())
            .measurementTime(TimeValue.milliseconds(effort.iterationMillis()))
            .addProfiler(GCProfiler.class)
            .jvmArgsAppend(jvmOptions(trial))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    try {
      return readings(new Runner(options.build()).runSingle());
    } catch (RunnerException e) {
      throw new IllegalStateException("the benchmark " + trial + " failed", e);
    }
  }

  private static String[] jvmOptions(Case trial) {
    long heap = Contestants.heapMegabytes(trial);
    return new String[] {
      // By default the common pool has one worker fewer, and on two cores sorts serially.
      "-Djava.util.concurrent.ForkJoinPool.common.parallelism=" + trial.workers(),
      // A heap that grows while it is timed costs whoever allocates page faults, unevenly.
      "-Xms" + heap + "m",
      "-Xmx" + heap + "m",
      "-XX:+AlwaysPreTouch"
    };
  }

  private static Readings readings(RunResult run) {
    List<Double> nanos = new ArrayList<>();
    for (IterationResult iteration :
        run.getBenchmarkResults().iterator().next().getIterationResults()) {
      nanos.add(iteration.getPrimaryResult().getScore());
    }
    // The profiler reports nothing for a run that allocates nothing.
    var allocated = run.getSecondaryResults().get("gc.alloc.rate.norm");
    return new Readings(nanos, allocated == null ? 0 : allocated.getScore());
  }

  private static Readings coldStarts(Case trial, int times) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder child =
        new ProcessBuilder(
                java, "-cp", usersClassPath(), ColdStart.class.getName(), trial.peer().name())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    child.environment().put("CLEAVE_WORKERS", Integer.toString(trial.workers()));
    List<Double> nanos = new ArrayList<>();
    try {
      for (int i = 0; i < times; i++) {
        List<String> lines =
            new String(child.start().getInputStream().readAllBytes(), UTF_8).lines().toList();
        Workload.expect(List.of("5"), lines.stream().limit(1).toList());
        nanos.add(Double.parseDouble(lines.get(1)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Readings(nanos, 0);
  }

  // A user's program has Cleave and Guava to open, and not the command line's libraries.
  private static String usersClassPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(
            entry -> entry.matches(".*(skeleton-|guava|failureaccess|jspecify)[^/\\\\]*|.*classes"))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
