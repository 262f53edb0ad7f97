package dev.cleave;

import static java.util.Objects.requireNonNull;

import dev.cleave.internal.WholeProgram;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a skeleton's time goes, and how far it can scale. {@code toString()} is the whole summary
 * as text. Immutable, and not for programs to implement.
 *
 * <pre>{@code
 * Profile profile = Profile.of(() -> Parallel.common().forEach(0, rows, image::render));
 * System.out.println(profile.parallelism());
 * }</pre>
 */
public interface Profile {
  /**
   * Profiles code that uses {@link Parallel} or skeletons. It is run several times, and the first
   * few are cut short with a timeout, so it must be repeatable. Its jobs run on one thread, as
   * those nested in a skeleton's lambdas do.
   */
  static Profile of(Runnable program) {
    requireNonNull(program, "program");
    return Profile.<String, String>of(new WholeProgram(program).toSkeleton(), () -> "the program");
  }

  /** Profiles {@code skeleton} on the common pool. */
  static <P, R extends @Nullable Object> Profile of(
      Skeleton<P, R> skeleton, Supplier<? extends P> problems) {
    return of(skeleton, problems, WorkerPool.common());
  }

  /**
   * Profiles {@code skeleton}. It runs for about a second to warm the JIT, and then to its end one
   * or more times with every lambda timed, each time on a fresh problem. In a large tree of tiny
   * nodes the warm-up is short, and every node is counted but only a sample is timed. A failure is
   * thrown as {@link DivideAndConquer#compute()} throws it, unless it comes after a warm-up has
   * been cut short.
   *
   * @throws SkeletonException if a lambda ends the job early, which leaves no tree to measure
   */
  static <P, R extends @Nullable Object> Profile of(
      Skeleton<P, R> skeleton, Supplier<? extends P> problems, WorkerPool pool) {
    return Providers.scheduler()
        .<P>profile(
            requireNonNull(skeleton, "skeleton"),
            requireNonNull(problems, "problems"),
            requireNonNull(pool, "pool"));
  }

  /** Returns T1: the time in all the lambdas, less the timer's own. */
  Duration work();

  /** Returns T-infinity: the time of the longest chain of lambdas that must follow each other. */
  Duration span();

  /** Returns work over span, a speed-up that no number of cores can exceed. */
  double parallelism();

  /**
   * Returns the time in "threshold", "divide", "base" and "combine", in that order. The lambdas of
   * a fold or a search count under the nearest of these.
   */
  Map<String, Duration> timeByLambda();

  /** Returns the nodes at each depth. Those deeper than 1,023 count as at that depth. */
  List<Long> nodesByDepth();

  /**
   * Returns the time that a fraction of the leaves, 0 to 1, did not exceed, to within an eighth.
   */
  Duration leafTime(double fraction);

  /**
   * Returns whether most leaves take less than two readings of the clock, which blurs the times.
   */
  boolean areLeavesTooShortToTime();

  /** Returns what each worker did in the profiled run, which its timers slowed down. */
  List<WorkerTimes> workers();

  /** Predicts the speed-up on 1 to 256 cores that are as fast as these, and share no bottleneck. */
  Prediction predict(int cores);

  /** Returns what the figures mean, a sentence or two each, the weightiest first. */
  List<String> findings();

  /** Returns everything as JSON, with a {@code formatVersion}. */
  String toJson();

  /** Returns the workers' timeline as Chrome trace events, which Perfetto opens. */
  String toTraceJson();

  /** One worker's share of a profiled run. */
  interface WorkerTimes {
    /** Returns the time that it spent in or between lambdas. */
    Duration busy();

    /** Returns the rest of the run's time. */
    Duration idle();

    /** Returns the tasks that it ran. */
    long tasks();

    /** Returns the tasks that it took from other workers. */
    long steals();
  }

  /** A predicted speed-up over one core. */
  interface Prediction {
    /** Returns what any greedy scheduler reaches, by work and span. */
    double atLeast();

    /** Returns what a seeded simulation of work stealing over the recorded tree reached. */
    double simulated();

    /** Returns what no scheduler exceeds: the cores, or the parallelism if that is less. */
    double atMost();
  }
}
