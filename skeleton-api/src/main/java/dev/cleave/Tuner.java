package dev.cleave;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds a skeleton's best threshold by timing it. Not thread-safe.
 *
 * <pre>{@code
 * Tuning tuning = Tuner.of(Fibs::withThreshold, () -> 32).tune(Duration.ofSeconds(5));
 * System.out.println(tuning.doubt().orElse("use " + tuning.best()));
 * }</pre>
 *
 * @param <P> the problem
 */
public final class Tuner<P> {
  private final IntFunction<? extends Skeleton<P, ?>> skeletons;
  private final Supplier<? extends P> problems;
  private @Nullable Engine engine;
  private int least = 1;
  private int greatest = Integer.MAX_VALUE;

  private Tuner(IntFunction<? extends Skeleton<P, ?>> skeletons, Supplier<? extends P> problems) {
    this.skeletons = requireNonNull(skeletons, "skeletons");
    this.problems = requireNonNull(problems, "problems");
  }

  /**
   * Returns a tuner.
   *
   * @param skeletons gives the skeleton for a threshold. A greater one must mean larger leaves
   * @param problems gives a fresh, typical problem for each trial, outside the timed part
   */
  public static <P> Tuner<P> of(
      IntFunction<? extends Skeleton<P, ?>> skeletons, Supplier<? extends P> problems) {
    return new Tuner<>(skeletons, problems);
  }

  /** Runs the trials on {@code engine} instead of the common pool. */
  @CanIgnoreReturnValue
  public Tuner<P> on(Engine engine) {
    this.engine = requireNonNull(engine, "engine");
    return this;
  }

  /**
   * Tries only thresholds from {@code least} to {@code greatest}. By default they go from 1 up to
   * where the whole problem is one leaf.
   */
  @CanIgnoreReturnValue
  public Tuner<P> between(int least, int greatest) {
    checkArgument(
        0 <= least && least <= greatest,
        "thresholds: %s to %s (expected 0 or more, in order)",
        least,
        greatest);
    this.least = least;
    this.greatest = greatest;
    return this;
  }

  /**
   * Warms up, and then times thresholds in turn until {@code budget} is spent. It overruns by one
   * trial at most. A lambda's failure is thrown as {@link DivideAndConquer#compute()} throws it.
   */
  public Tuning tune(Duration budget) {
    checkArgument(
        budget.compareTo(Duration.ZERO) > 0, "budget: %s (expected more than zero)", budget);
    Engine where = engine != null ? engine : WorkerPool.common();
    P typical = problems.get();
    long nanos =
        budget.compareTo(Duration.ofDays(365)) > 0
            ? Duration.ofDays(365).toNanos()
            : budget.toNanos();
    NavigableMap<Integer, Long> leaves = new TreeMap<>();
    Tuning tuning =
        new ThresholdSearch(
                (threshold, limit) -> time(threshold, limit, where, leaves), System::nanoTime)
            .run(least, greatest, threshold -> isOneLeaf(threshold, typical), nanos);
    if (!leaves.isEmpty()
        && leaves.lastEntry().getValue() >= 2 * Math.max(leaves.firstEntry().getValue(), 1)) {
      return new Tuning(
          tuning.curve(),
          tuning.best(),
          "greater thresholds gave more leaves. " + ThresholdSearch.NOT_A_SIZE);
    }
    return tuning;
  }

  /** Times one run. If that ends, it notes the leaves that it had. */
  private long time(int threshold, long limitNanos, Engine where, Map<Integer, Long> leaves) {
    DivideAndConquer<P, ?> job = new DivideAndConquer<>(skeletons.apply(threshold), problems.get());
    job.on(where).timeout(Duration.ofNanos(limitNanos));
    long start = System.nanoTime();
    try {
      job.compute();
      leaves.put(threshold, job.getStats().leaves());
    } catch (DeadlineException e) {
      if (job.getFailureSite().isPresent()) {
        throw e; // A lambda's own.
      }
    }
    return System.nanoTime() - start;
  }

  private boolean isOneLeaf(int threshold, P problem) {
    try {
      return skeletons.apply(threshold).threshold().isBaseCase(problem);
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new SkeletonException("threshold threw " + e, e);
    }
  }
}
