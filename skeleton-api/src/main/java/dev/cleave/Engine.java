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
   * Accepts a job without running any of its lambdas. {@link DivideAndConquer} calls this; programs
   * need not.
   *
   * @throws IllegalStateException if the engine takes no more jobs
   */
  <P, R extends @Nullable Object> Job<R> submit(JobRequest<P, R> request);
}
