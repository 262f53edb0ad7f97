package dev.cleave.spi;

import dev.cleave.DivideAndConquer;
import dev.cleave.FailureSite;
import dev.cleave.RunStats;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A job that an engine has accepted. Any thread may call any method, any number of times.
 *
 * @param <R> the result
 */
public interface Job<R extends @Nullable Object> {
  /** Sees the job to its end, with the contract of {@link DivideAndConquer#compute()}. */
  R await();

  /** Returns the job's one future, with the contract of {@link DivideAndConquer#computeAsync()}. */
  CompletableFuture<R> future();

  /** Stops the job without waiting. Returns false if it had already ended or been stopped. */
  boolean cancel();

  /** Returns the counts so far. */
  RunStats stats();

  /** Returns where the job failed, if it has ended and a lambda was at fault. */
  Optional<FailureSite> failureSite();
}
