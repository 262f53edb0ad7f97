package dev.cleave.impl.job;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Takes a job's outcome to its future. A job has none until someone asks for the future. */
final class Delivery<R extends @Nullable Object> {
  private static final long RETRY_NANOS = 50_000_000;

  private final Outcome outcome;
  private final CompletableFuture<R> future;

  /**
   * Creates the future.
   *
   * @param seeJobThrough works on the job until it has ended
   * @param cancelJob stops the job, unless it is decided
   */
  Delivery(Outcome outcome, Runnable seeJobThrough, Runnable cancelJob) {
    this.outcome = outcome;
    future = new JobFuture<R>(seeJobThrough);
    // Whoever completes the future first, the job has nothing more to do.
    var unused =
        future.handle(
            (result, failure) -> {
              cancelJob.run();
              return true;
            });
  }

  CompletableFuture<R> future() {
    return future;
  }

  /** Completes the future of an ended job. Waits out a full heap: nobody else would do it. */
  void complete() {
    if (future.isDone()) {
      return;
    }
    // An attempt that fails may have set the result and not yet woken the future's waiters.
    while (true) {
      try {
        Throwable failure = outcome.failure();
        if (failure == null) {
          future.complete(outcome.<R>report());
        } else {
          future.completeExceptionally(failure);
        }
        return;
      } catch (OutOfMemoryError e) {
        LockSupport.parkNanos(RETRY_NANOS);
      }
    }
  }

  /** Completes it on another thread if there is one, since the future's dependents may block. */
  void completeElsewhere() {
    try {
      future.defaultExecutor().execute(this::complete);
    } catch (RuntimeException | Error noThread) {
      complete();
    }
  }

  /**
   * A lambda that waits on this future works on the job meanwhile, as it would in a nested {@code
   * compute()}: its thread may be the only one that the pool has.
   */
  private static final class JobFuture<R extends @Nullable Object> extends CompletableFuture<R> {
    private final Runnable seeJobThrough;

    JobFuture(Runnable seeJobThrough) {
      this.seeJobThrough = seeJobThrough;
    }

    @CanIgnoreReturnValue
    @Override
    public R join() {
      helpIfNested();
      return super.join();
    }

    @CanIgnoreReturnValue
    @Override
    public R get() throws InterruptedException, ExecutionException {
      helpIfNested();
      return super.get();
    }

    private void helpIfNested() {
      if (!isDone() && Worker.current() != null) {
        seeJobThrough.run();
      }
    }
  }
}
