package dev.cleave.impl.profile;

import dev.cleave.DeadlineException;
import dev.cleave.DivideAndConquer;
import dev.cleave.Profile;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Warms a skeleton up, records a few runs, and keeps the least disturbed. */
public final class Profiler {
  private static final int WARM_UPS = 4;
  private static final long WARM_UP_NANOS = 200_000_000;

  /** With a worker on every core, the JIT's threads need a gap in which to catch up. */
  private static final long JIT_PAUSE_NANOS = 60_000_000;

  private static final int MAX_RUNS = 10;
  private static final long RUNS_NANOS = 2_000_000_000;

  /** A run that takes less is always repeated, since only a second one shows what was a pause. */
  private static final long REPEAT_NANOS = 10_000_000_000L;

  /** Two spans agree if the longer is less than this many times the shorter. */
  private static final double AGREEMENT = 1.5;

  private Profiler() {}

  public static <P> Profile profile(
      Skeleton<P, ?> skeleton, Supplier<? extends P> problems, WorkerPool pool) {
    Clock clock = Clock.system();
    for (int i = 0; i < WARM_UPS; i++) {
      warmUp(() -> new Recording(skeleton, pool, clock, 0).job(problems.get()));
    }
    long timerCost = clock.cost();
    long start = clock.nanos();
    List<Recording.Run> runs = new ArrayList<>();
    LongCalls last = null;
    boolean sameTree = true;
    do {
      LongCalls calls = new LongCalls(sameTree ? last : null);
      Recording.Run run =
          new Recording(skeleton, pool, clock, timerCost, calls).run(problems.get());
      if (sameTree && last != null && run.tree().nodes() != runs.get(0).tree().nodes()) {
        sameTree = false; // So what this run took for pauses may have been work.
      } else {
        runs.add(run);
      }
      last = calls;
      // A run that ends takes paths that the warm-ups, cut short, may not have.
      LockSupport.parkNanos(JIT_PAUSE_NANOS);
    } while (runs.size() < MAX_RUNS
        && clock.nanos() - start < (runs.size() < 2 ? REPEAT_NANOS : RUNS_NANOS));
    Recording.Run best = runs.stream().reduce(Profiler::calmer).orElseThrow();
    return new RecordedProfile(best, doubtsAbout(best, runs));
  }

  /** Returns why the span of {@code best} should not be trusted, if no other run bears it out. */
  static List<String> doubtsAbout(Recording.Run best, List<Recording.Run> runs) {
    long span = best.tree().span();
    long agreeing =
        runs.stream()
            .mapToLong(run -> run.tree().span())
            .filter(
                other ->
                    (double) Math.max(span, other) <= AGREEMENT * (double) Math.min(span, other))
            .count();
    if (agreeing > 1) {
      return List.of();
    }
    return List.of(
        "The span and the parallelism are unreliable: "
            + (runs.size() == 1
                ? "there was time for only one run, and a pause in it counts as span."
                : "no other run had a span near this one's.")
            + " Try a smaller problem, or a quieter machine.");
  }

  // A disturbance inside a lambda lengthens the span, and one between lambdas the elapsed time.
  static Recording.Run calmer(Recording.Run one, Recording.Run other) {
    double oneProduct = (double) one.tree().span() * (double) one.elapsed();
    return (double) other.tree().span() * (double) other.elapsed() < oneProduct ? other : one;
  }

  // A long job is cut short: the top of its tree and its first leaves are enough for the JIT.
  private static void warmUp(Supplier<DivideAndConquer<?, ?>> jobs) {
    long end = System.nanoTime() + WARM_UP_NANOS;
    for (long left = WARM_UP_NANOS; left > 0; left = end - System.nanoTime()) {
      DivideAndConquer<?, ?> job = jobs.get().timeout(Duration.ofNanos(left));
      try {
        job.compute();
      } catch (DeadlineException e) {
        if (job.getFailureSite().isPresent()) {
          throw e; // A lambda's own.
        }
      }
    }
    LockSupport.parkNanos(JIT_PAUSE_NANOS);
  }
}
