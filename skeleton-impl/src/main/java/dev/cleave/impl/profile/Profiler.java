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

/**
 * Decides how often to run a skeleton, and which run to believe.
 *
 * <p>A first run is slowed by the JIT, and any run may be disturbed by a pause. So the profiler
 * warms the skeleton up, records a few runs, and keeps the least disturbed.
 *
 * <p>That would take far too long on a large tree of tiny nodes. A warm-up that meets one ends
 * there, and the tree is recorded by {@link Walk}s, usually once. If those hide long calls in two
 * runs, then every call is timed after all.
 */
public final class Profiler {
  private static final int WARM_UPS = 3;
  private static final long WARM_UP_NANOS = 200_000_000;

  /** Shorter warm-ups come first, so that a tree of tiny nodes is soon known for one. */
  private static final long FIRST_WARM_UP_NANOS = 10_000_000;

  /** A tree with fewer nodes than this is quickly timed in full. */
  private static final int MANY_NODES = 100_000;

  /** Walks may hide this share of the work in all. */
  private static final double HIDDEN_SHARE = 0.1;

  /** With a worker on every core, the JIT's threads need a gap in which to catch up. */
  private static final long JIT_PAUSE_NANOS = 60_000_000;

  private static final int MAX_RUNS = 10;
  private static final long RUNS_NANOS = 2_000_000_000;

  /** A run that takes less is always repeated, since only a second one shows what was a pause. */
  private static final long REPEAT_NANOS = 10_000_000_000L;

  /** Two spans agree if the longer is less than this many times the shorter. */
  private static final double AGREEMENT = 1.5;

  private final Skeleton<?, ?> skeleton;
  private final Supplier<?> problems;
  private final WorkerPool pool;
  private final Clock clock;

  Profiler(Skeleton<?, ?> skeleton, Supplier<?> problems, WorkerPool pool, Clock clock) {
    this.skeleton = skeleton;
    this.problems = problems;
    this.pool = pool;
    this.clock = clock;
  }

  public static <P> Profile profile(
      Skeleton<P, ?> skeleton, Supplier<? extends P> problems, WorkerPool pool) {
    Profiler profiler = new Profiler(skeleton, problems, pool, Clock.system());
    return profiler.record(profiler.warmUpFindsManyTinyNodes() ? 0 : MANY_NODES);
  }

  /** Records runs in which each worker times {@code timedFirst} nodes before it may walk. */
  RecordedProfile record(long timedFirst) {
    long timerCost = clock.cost();
    long start = clock.nanos();
    List<Recording.Run> runs = new ArrayList<>();
    LongCalls last = null;
    boolean sameTree = true;
    int hiding = 0;
    do {
      LongCalls calls = new LongCalls(sameTree ? last : null);
      Recording.Run run =
          new Recording(
                  skeleton, pool, clock, timerCost, calls, hiding < 2 ? timedFirst : Sampling.NEVER)
              .run(problems.get());
      if (hidesLongCalls(run)) {
        hiding++;
        continue;
      }
      if (needsNoRepeat(run)) {
        return new RecordedProfile(run);
      }
      if (sameTree && last != null && run.tree().nodes() != runs.get(0).tree().nodes()) {
        sameTree = false; // So what this run took for pauses may have been work.
      } else {
        runs.add(run);
      }
      last = run.walkedNodes() == 0 ? calls : null; // A walk does not know its long calls.
      // A run that ends takes paths that the warm-ups, cut short, may not have.
      LockSupport.parkNanos(JIT_PAUSE_NANOS);
    } while (runs.isEmpty()
        || (runs.size() < MAX_RUNS
            && clock.nanos() - start < (runs.size() < 2 ? REPEAT_NANOS : RUNS_NANOS)));
    Recording.Run best = runs.stream().reduce(Profiler::calmer).orElseThrow();
    return new RecordedProfile(best, doubtsAbout(best, runs));
  }

  private static boolean hidesLongCalls(Recording.Run run) {
    double work = (double) run.tree().work();
    return (double) run.total(worker -> worker.sampling.hiddenWork) > HIDDEN_SHARE * work
        || (double) run.greatest(worker -> worker.sampling.longestHidden)
            > Findings.SERIAL_SHARE * work
        || (double) spanAtStake(run) > HIDDEN_SHARE * work;
  }

  /**
   * Returns the span that the walks' longer calls would make if they all lay on one path, as down
   * the spine of a deep tree. A walk spreads their time over all its nodes, and would not show it.
   */
  private static long spanAtStake(Recording.Run run) {
    long samples = run.total(worker -> worker.sampling.longSamples);
    long average = run.total(worker -> worker.sampling.longSampleNanos) / Math.max(samples, 1);
    return average * Math.min(samples * Walk.STRETCH, run.greatest(worker -> worker.deepest));
  }

  /** Returns whether a run was mostly walks, and had no pause long enough to change a finding. */
  private static boolean needsNoRepeat(Recording.Run run) {
    long work = run.tree().work();
    return 2 * run.total(worker -> worker.sampling.work) > work
        && (double) run.tree().span() < Findings.SERIAL_SHARE * (double) work;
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

  private boolean warmUpFindsManyTinyNodes() {
    long length = FIRST_WARM_UP_NANOS;
    for (int done = 0; done < WARM_UPS; length = Math.min(2 * length, WARM_UP_NANOS)) {
      long start = System.nanoTime();
      for (long left = length; left > 0; left = start + length - System.nanoTime()) {
        if (warmUp(left).walkedNodes() >= MANY_NODES) {
          return true;
        }
      }
      // A short warm-up also counts if a long leaf or a slow supplier has drawn it out.
      if (System.nanoTime() - start >= WARM_UP_NANOS) {
        done++;
        length = WARM_UP_NANOS;
        LockSupport.parkNanos(JIT_PAUSE_NANOS);
      }
    }
    return false;
  }

  // A long job is cut short: the top of its tree and its first leaves are enough for the JIT.
  private Recording warmUp(long nanos) {
    Recording recording =
        new Recording(skeleton, pool, clock, 0, new LongCalls(null), /* timedFirst= */ 0);
    DivideAndConquer<?, ?> job = recording.job(problems.get()).timeout(Duration.ofNanos(nanos));
    try {
      job.compute();
    } catch (DeadlineException e) {
      if (job.getFailureSite().isPresent()) {
        throw e; // A lambda's own.
      }
    }
    return recording;
  }
}
