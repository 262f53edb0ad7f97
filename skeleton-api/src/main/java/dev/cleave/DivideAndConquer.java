package dev.cleave;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cleave.internal.Form;
import dev.cleave.internal.Search;
import dev.cleave.spi.Job;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One problem being solved by a skeleton.
 *
 * <p>The answer is the one that plain recursion gives, on every engine and any number of workers,
 * provided that under a {@linkplain Threshold#auto learnt threshold} {@code base} agrees with it.
 * What a lambda wrote is visible to the lambdas of its subproblems, to its parent's {@code combine}
 * and to the caller. The job runs once; asking again gives the same result or exception.
 * Thread-safe.
 *
 * <pre>{@code
 * long result =
 *     new DivideAndConquer<Integer, Long>(
 *             n -> List.of(n - 1, n - 2),
 *             r -> r.get(0) + r.get(1),
 *             n -> serialFib(n),
 *             Threshold.auto(n -> n, 1),
 *             45)
 *         .compute();
 * System.out.println(result); // prints 1134903170
 * }</pre>
 *
 * @param <P> the problem
 * @param <R> the result
 */
public final class DivideAndConquer<P, R extends @Nullable Object> {

  // Its monitor guards the settings, and the step from "not started" to a job.
  private final Request<P, R> request;

  @GuardedBy("request")
  private @Nullable Engine engine;

  @GuardedBy("request")
  private @Nullable Job<R> job;

  /** Prepares to solve {@code problem} with four lambdas. Nothing runs until it is computed. */
  public DivideAndConquer(
      Divide<P> divide, Combine<R> combine, Base<P, R> base, Threshold<P> threshold, P problem) {
    this(new Skeleton<P, R>(divide, combine, base, threshold), problem);
  }

  /** Prepares to solve {@code problem} with a skeleton. Nothing runs until it is computed. */
  public DivideAndConquer(Skeleton<P, R> skeleton, P problem) {
    request =
        new Request<P, R>(requireNonNull(skeleton, "skeleton"), requireNonNull(problem, "problem"));
  }

  /**
   * Runs the job on {@code engine} instead of the {@linkplain WorkerPool#common() common pool}.
   *
   * @throws IllegalStateException if the job has started
   */
  @CanIgnoreReturnValue
  public DivideAndConquer<P, R> on(Engine engine) {
    requireNonNull(engine, "engine");
    synchronized (request) {
      checkNotStarted("on");
      this.engine = engine;
    }
    return this;
  }

  /**
   * Stops the job with a {@link DeadlineException} once {@code timeout} has passed from its start.
   * Zero has passed at once.
   *
   * @throws IllegalArgumentException if {@code timeout} is negative
   * @throws IllegalStateException if the job has started
   */
  @CanIgnoreReturnValue
  public DivideAndConquer<P, R> timeout(Duration timeout) {
    requireNonNull(timeout, "timeout");
    checkArgument(!timeout.isNegative(), "timeout: %s (expected zero or more)", timeout);
    synchronized (request) {
      checkNotStarted("timeout");
      request.timeout = timeout;
    }
    return this;
  }

  /**
   * Runs the job on at most {@code maxWorkers} threads at once, the caller's included.
   *
   * @throws IllegalArgumentException if {@code maxWorkers} is below 1
   * @throws IllegalStateException if the job has started
   */
  @CanIgnoreReturnValue
  public DivideAndConquer<P, R> maxWorkers(int maxWorkers) {
    checkArgument(maxWorkers >= 1, "maxWorkers: %s (expected 1 or more)", maxWorkers);
    synchronized (request) {
      checkNotStarted("maxWorkers");
      request.maxWorkers = maxWorkers;
    }
    return this;
  }

  /**
   * Tells {@code listener} of each steal. If it throws, the job fails.
   *
   * @throws IllegalStateException if the job has started
   */
  @CanIgnoreReturnValue
  public DivideAndConquer<P, R> onSteal(StealListener listener) {
    requireNonNull(listener, "listener");
    synchronized (request) {
      checkNotStarted("onSteal");
      request.stealListener = listener;
    }
    return this;
  }

  /**
   * Gives {@code listener} an estimate of the part that is done, from 0 to 1, as if every problem
   * split evenly. It is called by one worker at a time, at most ten times a second, and once more
   * with 1 if the job succeeds. A slow listener is called less often, so that it takes about a
   * tenth of one worker's time at most. The estimate never falls. If the listener throws, the job
   * fails.
   *
   * @throws IllegalStateException if the job has started
   */
  @CanIgnoreReturnValue
  public DivideAndConquer<P, R> onProgress(DoubleConsumer listener) {
    requireNonNull(listener, "listener");
    synchronized (request) {
      checkNotStarted("onProgress");
      request.progressListener = listener;
    }
    return this;
  }

  /**
   * Gives an optimisation a solution that is known already, such as a greedy one, so that it prunes
   * from the start. That is the first {@linkplain #getBestSoFar() best so far}, and the answer
   * unless the tree has a strictly better one. If it is no solution, the job fails with a {@link
   * SkeletonException}.
   *
   * @throws IllegalStateException if the job has started, or its skeleton is not from {@link
   *     Recursion#maximize} or {@link Recursion#minimize}
   */
  @CanIgnoreReturnValue
  @SuppressWarnings("unchecked") // An optimisation's result is an Optional of its problem.
  public DivideAndConquer<P, R> startingFrom(P solution) {
    requireNonNull(solution, "solution");
    synchronized (request) {
      Search<P> search = optimization("startingFrom");
      checkNotStarted("startingFrom");
      request.skeleton = (Skeleton<P, R>) search.startingFrom(solution).toSkeleton();
    }
    return this;
  }

  @SuppressWarnings("unchecked") // It is the form of a skeleton of P.
  private Search<P> optimization(String setter) {
    if (Form.of(request.skeleton) instanceof Search<?> search && search.isOptimization()) {
      return (Search<P>) search;
    }
    throw new IllegalStateException(setter + "(...) is for the skeletons of maximize and minimize");
  }

  /**
   * Tells {@code listener} of better and better solutions, as the search finds them. It is called
   * by one worker at a time, and the others go on searching. Of the solutions that they find
   * meanwhile it hears only the best, so a slow listener skips some, but never the last. If it
   * throws, the job fails.
   *
   * @throws IllegalStateException if the job has started, or its skeleton is not from {@link
   *     Recursion#maximize} or {@link Recursion#minimize}
   */
  @CanIgnoreReturnValue
  public DivideAndConquer<P, R> onImprovement(Consumer<? super BestSoFar<P>> listener) {
    requireNonNull(listener, "listener");
    synchronized (request) {
      Search<P> unused = optimization("onImprovement");
      checkNotStarted("onImprovement");
      request.improvementListener = listener;
    }
    return this;
  }

  /**
   * Solves the problem, with this thread as one of the workers, and returns the result.
   *
   * <p>The first failure stops the job. If a lambda threw an unchecked exception or an error, this
   * method throws that same object, with later failures suppressed on it. It returns or throws only
   * once none of the job's lambdas is running.
   *
   * @throws SkeletonException if a lambda threw a checked exception or broke its contract
   * @throws DeadlineException if the timeout passed
   * @throws CancellationException if the job was cancelled, or this thread interrupted (its flag
   *     stays set)
   * @throws IllegalStateException if the pool is closed
   */
  @CanIgnoreReturnValue
  public R compute() {
    return start(/* async= */ false).await();
  }

  /**
   * Starts the job and returns its future, the same one on every call. Cancelling or completing the
   * future stops the job. Its callbacks run with this thread's {@linkplain ContextCarrier context}.
   *
   * @throws IllegalStateException if the pool is closed
   */
  @CanIgnoreReturnValue
  public CompletableFuture<R> computeAsync() {
    return start(/* async= */ true).future();
  }

  /**
   * Returns the result, or throws, as {@link #compute()} does. Waits if the job is still running.
   *
   * @throws IllegalStateException if the job has not been started
   */
  public R getResult() {
    return started("result").await();
  }

  /**
   * Stops the job, or keeps it from starting, and returns without waiting for its lambdas. In a job
   * that has its result, this only ends a listener's {@linkplain CurrentJob#blocking blocking
   * call}.
   *
   * @return false if the job already had its result, had failed or had been stopped
   */
  @CanIgnoreReturnValue
  public boolean cancel() {
    Job<R> running;
    synchronized (request) {
      if (job == null) {
        job = new CancelledJob<R>();
        return true;
      }
      running = job;
    }
    return running.cancel();
  }

  /**
   * Returns the job's counts. They are final once it has ended, and approximate before.
   *
   * @throws IllegalStateException if the job has not been started
   */
  public RunStats getStats() {
    return started("statistics").stats();
  }

  /**
   * Returns the best solution that an optimisation has found by now, without waiting. It is there
   * after a timeout, a cancel or a failure too. For any other job it is empty.
   */
  public Optional<BestSoFar<P>> getBestSoFar() {
    return Optional.ofNullable(request.bestSoFar.get());
  }

  /** Returns where the job failed, if it has ended and a lambda was at fault. */
  public Optional<FailureSite> getFailureSite() {
    synchronized (request) {
      return job == null ? Optional.empty() : job.failureSite();
    }
  }

  private Job<R> start(boolean async) {
    synchronized (request) {
      if (job == null) {
        request.async = async;
        job = (engine == null ? WorkerPool.common() : engine).<P, R>submit(request);
      }
      return job;
    }
  }

  private Job<R> started(String wanted) {
    synchronized (request) {
      if (job == null) {
        throw new IllegalStateException("no " + wanted + " yet: call compute() first");
      }
      return job;
    }
  }

  @GuardedBy("request")
  private void checkNotStarted(String setter) {
    checkState(
        job == null || job instanceof CancelledJob, "%s(...) must come before compute()", setter);
  }
}
