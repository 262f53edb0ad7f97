package dev.cleave;

import dev.cleave.spi.Job;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A job that was cancelled before any engine saw it. */
final class CancelledJob<R extends @Nullable Object> implements Job<R> {
  private final CancellationException reason =
      new CancellationException("the job was cancelled before it started");
  private final CompletableFuture<R> future = CompletableFuture.failedFuture(reason);

  @Override
  public R await() {
    throw reason;
  }

  @Override
  public CompletableFuture<R> future() {
    return future;
  }

  @Override
  public boolean cancel() {
    return false;
  }

  @Override
  public RunStats stats() {
    return RunStats.of(0, 0, 0, 0, Duration.ZERO);
  }

  @Override
  public Optional<FailureSite> failureSite() {
    return Optional.empty();
  }
}
