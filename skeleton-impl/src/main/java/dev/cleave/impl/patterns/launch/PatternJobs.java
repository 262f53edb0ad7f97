package dev.cleave.impl.patterns.launch;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.impl.job.JobSpec;
import dev.cleave.impl.pool.LocalPool;
import dev.cleave.impl.run.step.StepRunner;
import dev.cleave.impl.run.step.StepWork;
import dev.cleave.impl.worker.JobParts;
import dev.cleave.impl.worker.LocalJob;
import dev.cleave.impl.worker.Work;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the jobs of one call of a pattern on a pool, within limits. Each method takes a {@code key}:
 * the lambda by whose class the scheduler learns whether such jobs are tiny.
 */
public final class PatternJobs {
  private static final Object[] NO_LAMBDAS = {};

  private final LocalPool pool;
  private final @Nullable Duration timeout;
  private final int maxWorkers;
  private final Object @Nullable [] lambdas;
  private final Class<?> resultType;
  private final Nesting nesting;

  /** How a job relates to the one whose lambda starts it. */
  private enum Nesting {
    /** A scope joins the scope around it, unless it asks for other limits. */
    PLAIN,
    /** The same, where the worker limit was not asked for but taken from the job around it. */
    INHERITED,
    /** A scope is always a job of its own. */
    ISOLATED,
    /** It is a part of the job around it, which stops and answers for it. */
    PHASE
  }

  public PatternJobs(LocalPool pool) {
    this(pool, null, Integer.MAX_VALUE, null, Object.class, Nesting.PLAIN);
  }

  private PatternJobs(
      LocalPool pool,
      @Nullable Duration timeout,
      int maxWorkers,
      Object @Nullable [] lambdas,
      Class<?> resultType,
      Nesting nesting) {
    this.pool = pool;
    this.timeout = timeout;
    this.maxWorkers = maxWorkers;
    this.lambdas = lambdas;
    this.resultType = resultType;
    this.nesting = nesting;
  }

  /** Returns jobs on the pool, and with the worker limit, of {@code job}. */
  public static PatternJobs like(JobParts job) {
    return new PatternJobs(
        LocalPool.of(job), null, job.workerLimit(), null, Object.class, Nesting.INHERITED);
  }

  public PatternJobs withTimeout(Duration limit) {
    return new PatternJobs(pool, limit, maxWorkers, lambdas, resultType, nesting);
  }

  public PatternJobs withMaxWorkers(int limit) {
    return new PatternJobs(pool, timeout, limit, lambdas, resultType, nesting);
  }

  public PatternJobs isolated() {
    return new PatternJobs(pool, timeout, maxWorkers, lambdas, resultType, Nesting.ISOLATED);
  }

  /** Returns a copy for jobs that call this code of the program's. Otherwise that is their key. */
  public PatternJobs calling(Object... code) {
    return new PatternJobs(pool, timeout, maxWorkers, code, resultType, nesting);
  }

  /** Returns a copy for jobs that refuse an early answer of another type. */
  public PatternJobs returning(Class<?> type) {
    return new PatternJobs(pool, timeout, maxWorkers, lambdas, type, nesting);
  }

  /** Returns a copy for jobs that are parts of one of these, which stops and answers for them. */
  public PatternJobs phases() {
    return new PatternJobs(pool, null, maxWorkers, NO_LAMBDAS, Object.class, Nesting.PHASE);
  }

  /** Returns the most workers that a job may have. */
  public int workers() {
    return Math.min(pool.config().workers(), maxWorkers);
  }

  /** Returns whether code that asks for the limits of {@code inner} may be part of one of these. */
  public boolean covers(PatternJobs inner) {
    boolean unlimited =
        inner.timeout == null
            && (inner.maxWorkers == Integer.MAX_VALUE
                || (inner.nesting == Nesting.INHERITED && inner.maxWorkers == maxWorkers));
    return inner.pool == pool
        && inner.nesting != Nesting.ISOLATED
        && (unlimited
            || (Objects.equals(inner.timeout, timeout) && inner.maxWorkers == maxWorkers));
  }

  /** Returns a job for {@code work}, which the caller must await at once. */
  public <R extends @Nullable Object> LocalJob<R> submit(Object key, Work work) {
    Object[] code = lambdas != null ? lambdas : new Object[] {key};
    return pool.<R>submit(
        new JobSpec(
            key.getClass(),
            code,
            resultType,
            timeout,
            maxWorkers,
            /* isAsync= */ false,
            nesting == Nesting.PHASE,
            null,
            null),
        work);
  }

  /**
   * Runs {@code first} and every step that it leads to. Returns false if a lambda ended it early.
   */
  @CanIgnoreReturnValue
  public boolean run(Object key, StepRunner.Step first) {
    LocalJob<?> job = submit(key, new StepWork(first));
    job.await();
    return !job.isAnsweredEarly();
  }

  /** As {@link #run}. Returns {@code result} afterwards, or a lambda's early answer. */
  public <R extends @Nullable Object> R compute(
      Object key, StepRunner.Step first, Supplier<R> result) {
    LocalJob<R> job = this.<R>submit(key, new StepWork(first));
    R answer = job.await();
    return job.isAnsweredEarly() ? answer : result.get();
  }

  /** Runs several jobs, through the argument of {@code phases}, as one. */
  public void inPhases(Object key, Consumer<PatternJobs> phases) {
    run(key, runner -> phases.accept(phases()));
  }
}
