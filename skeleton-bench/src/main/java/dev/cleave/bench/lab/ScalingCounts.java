package dev.cleave.bench.lab;

import static com.google.common.base.Preconditions.checkState;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.WorkerPool;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Contest;
import dev.cleave.bench.workload.Form;
import dev.cleave.bench.workload.LibrarySorts;
import dev.cleave.bench.workload.Workload;
import dev.cleave.impl.sync.Counts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Counts what the scheduler does for one job, on pools far larger than this machine. It runs in a
 * JVM of its own, which is told that it has a processor for every worker.
 */
public final class ScalingCounts {
  private static final List<Integer> USUAL_WORKERS = List.of(4, 16, 64, 256);
  private static final int JOBS = 5;

  /** Long enough for the threads to fall asleep, so that each job has to gather them anew. */
  private static final long PAUSE_MILLIS = 30;

  private ScalingCounts() {}

  /** Returns a row for each job and count of {@code workers}: its name, and then the numbers. */
  public static List<List<String>> measure(List<Integer> workers) {
    List<Integer> sizes = workers.isEmpty() ? USUAL_WORKERS : workers;
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:ActiveProcessorCount=" + Collections.max(sizes));
    // Otherwise the JVM would size its own threads by those processors too.
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:CICompilerCount=2"));
    command.add("-D" + Counts.PROPERTY + "=true");
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), ScalingCounts.class.getName()));
    sizes.forEach(size -> command.add(size.toString()));
    try {
      Process child =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
      try {
        String rows = new String(child.getInputStream().readAllBytes(), UTF_8);
        checkState(child.waitFor() == 0, "the JVM that counts has failed");
        return rows.lines().map(Splitter.on(' ')::splitToList).toList();
      } finally {
        child.destroyForcibly();
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException("the JVM that counts has failed", e);
    }
  }

  /** The counting JVM. Its arguments are the worker counts. */
  public static void main(String[] args) throws InterruptedException {
    int[] unsorted = LibrarySorts.Input.RANDOM.generate(2_000_000);
    long[] cells = new long[1_000_000];
    Map<String, Consumer<WorkerPool>> jobs = new LinkedHashMap<>();
    jobs.put("fib", pool -> solve(Case.of(Workload.FIB, 32).load(), 1, pool));
    jobs.put("uts", pool -> solve(Case.of(Workload.UTS, "T1").load(), 0, pool));
    jobs.put(
        "loop",
        pool -> Parallel.on(pool).forEach(0, cells.length, i -> cells[i] += (long) Math.cbrt(i)));
    jobs.put("sort", pool -> Parallel.on(pool).sort(unsorted.clone()));
    jobs.put("region", pool -> Parallel.on(pool).region(Integer.MAX_VALUE, member -> {}));
    for (Map.Entry<String, Consumer<WorkerPool>> job : jobs.entrySet()) {
      for (String workers : args) {
        System.out.println(
            job.getKey() + " " + workers + " " + count(job.getValue(), Integer.parseInt(workers)));
      }
    }
  }

  private static <R> void solve(Contest<R> contest, int threshold, WorkerPool pool) {
    contest.check(contest.solver(Form.PLAIN).on(pool, threshold).get());
  }

  private static String count(Consumer<WorkerPool> job, int workers) throws InterruptedException {
    try (WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(workers).build())) {
      Parallel.on(pool).region(workers, member -> {}); // Starts the threads.
      Thread.sleep(PAUSE_MILLIS);
      long[] before = counts();
      for (int i = 0; i < JOBS; i++) {
        job.accept(pool);
        Thread.sleep(PAUSE_MILLIS);
      }
      long[] after = counts();
      return IntStream.range(0, after.length)
          .mapToObj(kind -> Long.toString((after[kind] - before[kind]) / JOBS))
          .collect(Collectors.joining(" "));
    }
  }

  private static long[] counts() {
    return IntStream.of(Counts.PARKS, Counts.WAKE_UPS, Counts.ALERTS, Counts.STEAL_ATTEMPTS)
        .mapToLong(Counts::get)
        .toArray();
  }
}
