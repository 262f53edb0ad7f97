package dev.cleave.impl.job;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A future that throws the very exception that cancelled it. Newer JDKs wrap that in a plain {@link
 * CancellationException}, which would hide a deadline.
 */
class ExactFuture<R extends @Nullable Object> extends CompletableFuture<R> {
  @Override
  public <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
    return new ExactFuture<U>();
  }

  @CanIgnoreReturnValue
  @Override
  public R join() {
    try {
      return super.join();
    } catch (CancellationException e) {
      throw unwrapped(e);
    }
  }

  @CanIgnoreReturnValue
  @Override
  public R get() throws InterruptedException, ExecutionException {
    try {
      return super.get();
    } catch (CancellationException e) {
      throw unwrapped(e);
    }
  }

  @CanIgnoreReturnValue
  @Override
  public R get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    try {
      return super.get(timeout, unit);
    } catch (CancellationException e) {
      throw unwrapped(e);
    }
  }

  @Override
  public R getNow(R ifAbsent) {
    try {
      return super.getNow(ifAbsent);
    } catch (CancellationException e) {
      throw unwrapped(e);
    }
  }

  private CancellationException unwrapped(CancellationException thrown) {
    Throwable own = handle((result, failure) -> Optional.ofNullable(failure)).join().orElse(thrown);
    return own instanceof CancellationException cancelled ? cancelled : thrown;
  }
}
