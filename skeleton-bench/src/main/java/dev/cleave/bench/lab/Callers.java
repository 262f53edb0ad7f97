package dev.cleave.bench.lab;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Runs one contestant from several threads at once, as a batch that is timed as a whole.
 *
 * <p>JMH's own threads would each keep a clock. With more threads than cores, one that is timed for
 * a moment on a core then counts as much as one that waits throughout.
 */
final class Callers {
  /** Enough tiny jobs to outlast a time slice, so that callers are put aside in mid-job. */
  private static final int JOBS_IN_A_BATCH = 1000;

  private Callers() {}

  /** Returns the jobs that each of this many callers does in one run. */
  static int jobsEach(int callers) {
    return callers == 1 ? 1 : JOBS_IN_A_BATCH;
  }

  /** Returns {@code job}, which must need no fresh input, as run by this many callers. */
  static <R> Contestant<?> of(int callers, Contestant<R> job) {
    if (callers == 1) {
      return job;
    }
    ExecutorService threads = Executors.newFixedThreadPool(callers);
    Supplier<CompletableFuture<R>> caller =
        () -> CompletableFuture.supplyAsync(() -> lastOfBatch(job), threads);
    return new Contestant<List<R>>(
        () -> {},
        () ->
            Stream.generate(caller).limit(callers).toList().stream()
                .map(CompletableFuture::join)
                .toList(),
        results -> results.forEach(job.check()),
        () -> {
          threads.shutdown();
          job.close().run();
        });
  }

  private static <R> R lastOfBatch(Contestant<R> job) {
    R result = job.work().get();
    for (int done = 1; done < JOBS_IN_A_BATCH; done++) {
      result = job.work().get();
    }
    return result;
  }
}
