package dev.cleave;

import dev.cleave.spi.Job;
import dev.cleave.spi.JobRequest;
import org.jspecify.annotations.Nullable;

/** Where a skeleton runs. Pass one to {@link DivideAndConquer#on}. */
public interface Engine {
  /**
   * Returns the serial elision: every lambda runs on the caller's thread, depth first and left to
   * right, also under {@link DivideAndConquer#computeAsync()}. Tree depth still costs heap and not
   * stack, up to the {@linkplain PoolConfig#maxDepth() maxDepth} in force at this call.
   */
  static Engine sequential() {
    return Providers.scheduler().sequential();
  }

  /**
   * Returns the engine, with the worker limit, of the job or executor task that this thread is in.
   * Outside any, the common pool. A library passes it to {@link Skeleton#solve(Object, Engine)} to
   * run where its caller does.
   */
  static Engine current() {
    return Providers.scheduler().currentEngine();
  }

  /**
   * Accepts a job without running any of its lambdas. {@link DivideAndConquer} calls this; programs
   * need not.
   *
   * @throws IllegalStateException if the engine takes no more jobs
   */
  <P, R extends @Nullable Object> Job<R> submit(JobRequest<P, R> request);
}
