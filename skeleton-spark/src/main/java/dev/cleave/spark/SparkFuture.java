package dev.cleave.spark;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A Spark job's future, which follows that of its local job. The program's own outcome goes by way
 * of that one too, so the job is stopped before a callback runs, on a thread that may run it.
 *
 * <p>The user cannot have the local future itself. Its failure is a {@link LambdaFailure}, and a
 * thread that waited on it might become the driver, where an interrupt would cancel the job.
 */
final class SparkFuture<R extends @Nullable Object> extends CompletableFuture<R> {
  private static final long RELAY_NANOS = 20_000;

  private final CompletableFuture<R> local;
  private final CompletableFuture<?> relay;
  private volatile @Nullable Throwable failure;

  SparkFuture(CompletableFuture<R> local, UnaryOperator<Throwable> unwrap) {
    this.local = local;
    // For the ways to complete a future that are not overridden here, such as completeAsync.
    var unused = handle((result, thrown) -> local.cancel(false));
    relay =
        local.handle(
            (result, thrown) ->
                thrown == null ? super.complete(result) : fail(unwrap.apply(thrown)));
  }

  private boolean fail(Throwable thrown) {
    failure = thrown;
    return super.completeExceptionally(thrown);
  }

  /** If the local future is done, returns once this one is. Its callbacks may still be running. */
  void catchUp() {
    // Not by join(), in which a waiter may run the callbacks itself.
    while (local.isDone() && !isDone() && !relay.isDone()) {
      LockSupport.parkNanos(RELAY_NANOS);
    }
  }

  @CanIgnoreReturnValue
  @Override
  public boolean complete(R value) {
    return completeByProgram(() -> local.complete(value));
  }

  @CanIgnoreReturnValue
  @Override
  public boolean completeExceptionally(Throwable thrown) {
    return completeByProgram(() -> local.completeExceptionally(thrown));
  }

  private boolean completeByProgram(BooleanSupplier completeLocal) {
    boolean isFirst = !isDone() && completeLocal.getAsBoolean();
    catchUp();
    return isFirst;
  }

  @CanIgnoreReturnValue
  @Override
  public boolean cancel(boolean mayInterrupt) {
    local.cancel(mayInterrupt);
    catchUp();
    return isCancelled();
  }

  @Override
  public <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
    return local.<U>newIncompleteFuture();
  }

  @Override
  public Executor defaultExecutor() {
    return local.defaultExecutor();
  }

  @CanIgnoreReturnValue
  @Override
  public R join() {
    try {
      return super.join();
    } catch (CancellationException e) {
      throw own(e);
    }
  }

  @CanIgnoreReturnValue
  @Override
  public R get() throws InterruptedException, ExecutionException {
    try {
      return super.get();
    } catch (CancellationException e) {
      throw own(e);
    }
  }

  @CanIgnoreReturnValue
  @Override
  public R get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    try {
      return super.get(timeout, unit);
    } catch (CancellationException e) {
      throw own(e);
    }
  }

  @Override
  public R getNow(R ifAbsent) {
    return isDone() ? join() : ifAbsent;
  }

  /** Newer JDKs wrap a cancellation in a plain one, which would hide a deadline. */
  private CancellationException own(CancellationException thrown) {
    return failure instanceof CancellationException cancelled ? cancelled : thrown;
  }
}
