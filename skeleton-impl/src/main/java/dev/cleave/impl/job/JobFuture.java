package dev.cleave.impl.job;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * A job's future. A lambda that waits on it works on the job meanwhile, as it would in a nested
 * {@code compute()}: its thread may be the only one that the pool has.
 */
final class JobFuture<R extends @Nullable Object> extends CompletableFuture<R> {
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
