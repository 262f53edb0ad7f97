package dev.cleave.impl.steps;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import dev.cleave.impl.job.Forker;
import dev.cleave.impl.job.KeyedRequest;
import dev.cleave.impl.job.Worker;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the patterns' jobs on a pool, within limits. Each method takes a {@code key}: the user's
 * lambda, by whose class the scheduler learns whether such jobs are tiny.
 */
public record Jobs(WorkerPool pool, Optional<Duration> timeout, int maxWorkers) {
  private static final Skeleton<Step, Object> STEPS =
      Skeleton.<Step, Object>builder()
          .divide(step -> List.of())
          .combine((step, none) -> step)
          .base(Jobs::take)
          .threshold(step -> true)
          .build();

  public Jobs(WorkerPool pool) {
    this(pool, Optional.empty(), Integer.MAX_VALUE);
  }

  // Caught here, since a note that "base failed on a step" would tell the user nothing.
  private static Step take(Step step) {
    Forker forker = requireNonNull(Worker.current()).forker();
    try {
      step.run(forker);
    } catch (Throwable t) {
      forker.fail(t);
    }
    return step;
  }

  /** Returns the most workers that a job may have. */
  public int workers() {
    return Math.min(pool.config().workers(), maxWorkers);
  }

  public boolean isUnlimited() {
    return timeout.isEmpty() && maxWorkers == Integer.MAX_VALUE;
  }

  public <P, R extends @Nullable Object> R solve(Object key, Skeleton<P, R> skeleton, P problem) {
    return pool.submit(
            new KeyedRequest<P, R>(key.getClass(), skeleton, problem, timeout, maxWorkers))
        .await();
  }

  /** Runs {@code first} and every step that it leads to. */
  public void run(Object key, Step first) {
    runForAnswer(key, first);
  }

  /** As {@link #run}, and returns a lambda's early answer. If there was none, returns a step. */
  @CanIgnoreReturnValue
  @SuppressWarnings("NullAway") // The answer may be null, whatever the skeleton's type says.
  public @Nullable Object runForAnswer(Object key, Step first) {
    return this.<Step, Object>solve(key, STEPS, first);
  }

  /** Runs several jobs, through the argument of {@code phases}, under one timeout. */
  public void inPhases(Object key, Consumer<Jobs> phases) {
    run(key, forker -> phases.accept(nested()));
  }

  /** Returns the limits of a job nested in one of these, whose timeout covers it. */
  public Jobs nested() {
    return new Jobs(pool, Optional.empty(), maxWorkers);
  }
}
