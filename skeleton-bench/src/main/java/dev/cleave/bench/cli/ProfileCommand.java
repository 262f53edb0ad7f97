package dev.cleave.bench.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.Profile;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import dev.cleave.bench.io.OutputFiles;
import dev.cleave.bench.report.HtmlPage;
import dev.cleave.bench.report.Units;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Contest;
import dev.cleave.bench.workload.Form;
import dev.cleave.bench.workload.Peer;
import dev.cleave.impl.topology.PhysicalCores;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.function.IntToLongFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "profile",
    description =
        "Shows a sample's work, span and predicted speed-up, and times it against serial code.",
    sortOptions = false)
final class ProfileCommand implements Runnable {
  /** Rounds of measuring go on for this long, and then for as long as the JIT still gains. */
  private static final long LEAST_NANOS = 500_000_000;

  /** No round begins after this. */
  private static final long MOST_NANOS = 2_000_000_000;

  /** Times that are within this factor of each other count as alike. */
  private static final double MARGIN = 1.1;

  /** The time of serial code that runs out of stack. */
  static final long OVERFLOWED = Long.MAX_VALUE;

  /** The best times of a sample without the profiler's timers. */
  record Measured(long serialNanos, long oneWorkerNanos, int cores, long coresNanos) {
    /** Returns how the skeleton does against plain serial code. */
    String verdict() {
      if (serialNanos == OVERFLOWED) {
        return "Plain serial code overflows the stack on this problem, so there is none to compare with.";
      }
      double gain = (double) serialNanos / (double) coresNanos;
      return String.format(
          "On %s this is %s plain serial code: %s against %s.",
          Units.count(cores, "core", "cores"),
          gain > MARGIN
              ? Units.times(gain) + " as fast as"
              : gain < 1 / MARGIN ? Units.times(1 / gain) + " slower than" : "about as fast as",
          Units.time((double) coresNanos),
          Units.time((double) serialNanos));
    }

    /** Returns profile.json with these times as one more field. The rest keeps its escapes. */
    String addTo(String profile) {
      JsonObject times = new JsonObject();
      if (serialNanos != OVERFLOWED) {
        times.addProperty("serialNanos", serialNanos);
      }
      times.addProperty("oneWorkerNanos", oneWorkerNanos);
      times.addProperty("cores", cores);
      times.addProperty("coresNanos", coresNanos);
      times.addProperty("verdict", verdict());
      return profile.substring(0, profile.lastIndexOf('}')) + ",\"measured\":" + times + "}\n";
    }
  }

  @SuppressWarnings("unused") // Written so that the JIT cannot drop the serial code.
  private static volatile @Nullable Object lastResult;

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
    // Loaded with the user's threshold, the serial code would divide down to that too.
    Contest<?> contest = input.load(Case.AUTO);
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

    int cores = Math.min(workers.config().workers(), PhysicalCores.count());
    Supplier<?> serial = contest.way(Peer.SERIAL, Contest.Pools.beside(workers), cutOff);
    Measured measured =
        measure(
            () -> {
              contest.reset(workers);
              return time(serial);
            },
            most ->
                time(new DivideAndConquer<>(skeleton, problems.get()).on(workers).maxWorkers(most)),
            cores);
    String figures = measured.addTo(profile.toJson());
    OutputFiles.replace(out.resolve("profile.json"), file -> file.write(figures));
    OutputFiles.replace(out.resolve("trace.json"), file -> file.write(profile.toTraceJson()));
    String title = "Profile of " + input.sample() + " " + input.argument();
    HtmlPage.write(
        out.resolve(HtmlPage.NAME), title, "profile.js", JsonParser.parseString(figures));

    PrintWriter text = spec.commandLine().getOut();
    text.print(json ? figures : measured.verdict() + "\n" + profile);
    if (!json && cores > 1 && cores <= 256) {
      text.printf(
          "%nOn %s cores against one worker: predicted %s, measured %s without the timers.%n",
          cores,
          Units.times(profile.predict(cores).simulated()),
          Units.times((double) measured.oneWorkerNanos() / (double) measured.coresNanos()));
    }
    text.flush();
    Notices.print(spec.commandLine(), "wrote profile.json, trace.json and report.html in " + out);
  }

  /** Times the three ways in turn, so that a noisy moment falls on all alike. */
  private static Measured measure(
      LongSupplier timeSerial, IntToLongFunction timeOnWorkers, int cores) {
    long[] best = {Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE};
    long start = System.nanoTime();
    boolean isGaining;
    do {
      long serial = timeSerial.getAsLong();
      long oneWorker = timeOnWorkers.applyAsLong(1);
      long[] round = {serial, oneWorker, cores == 1 ? oneWorker : timeOnWorkers.applyAsLong(cores)};
      isGaining = false;
      for (int way = 0; way < best.length; way++) {
        isGaining |= MARGIN * (double) round[way] < (double) best[way];
        best[way] = Math.min(best[way], Math.max(round[way], 1));
      }
    } while (System.nanoTime() - start < (isGaining ? MOST_NANOS : LEAST_NANOS));
    return new Measured(best[0], best[1], cores, best[2]);
  }

  private static long time(Supplier<?> serial) {
    long start = System.nanoTime();
    try {
      lastResult = serial.get();
    } catch (StackOverflowError tooDeep) {
      return OVERFLOWED; // A skeleton's depth costs no stack, so its profile still stands.
    }
    return System.nanoTime() - start;
  }

  private static long time(DivideAndConquer<?, ?> job) {
    job.compute();
    return job.getStats().elapsed().toNanos();
  }
}
