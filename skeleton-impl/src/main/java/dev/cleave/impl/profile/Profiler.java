package dev.cleave.impl.profile;

import dev.cleave.DeadlineException;
import dev.cleave.DivideAndConquer;
import dev.cleave.Profile;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import java.time.Duration;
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

  private Profiler() {}

  public static <P> Profile profile(
      Skeleton<P, ?> skeleton, Supplier<? extends P> problems, WorkerPool pool) {
    Clock clock = Clock.system();
    for (int i = 0; i < WARM_UPS; i++) {
      warmUp(() -> new Recording(skeleton, pool, clock, 0).job(problems.get()));
    }
    long timerCost = clock.cost();
    long start = clock.nanos();
    Recording.Run best = new Recording(skeleton, pool, clock, timerCost).run(problems.get());
    for (int runs = 1; runs < MAX_RUNS && clock.nanos() - start < RUNS_NANOS; runs++) {
      // A run that ends takes paths that the warm-ups, cut short, may not have.
      LockSupport.parkNanos(JIT_PAUSE_NANOS);
      best = calmer(best, new Recording(skeleton, pool, clock, timerCost).run(problems.get()));
    }
    return new RecordedProfile(best);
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
