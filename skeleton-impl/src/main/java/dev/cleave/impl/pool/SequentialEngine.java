package dev.cleave.impl.pool;

import dev.cleave.Engine;
import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import dev.cleave.spi.Job;
import dev.cleave.spi.JobRequest;
import org.jspecify.annotations.Nullable;

/** The serial elision: a pool of no threads. One worker alone goes depth first, left to right. */
public final class SequentialEngine implements Engine {
  private static final LocalPool POOL =
      LocalPool.named(
          "cleave-sequential",
          oneWorker().maxDepth(Integer.MAX_VALUE).build(),
          0,
          /* closeable= */ false);

  // Each engine has the maxDepth that was in force when it was made.
  private final PoolConfig config = oneWorker().build();

  /** Sets all but maxDepth, so that no other property or variable is read. */
  private static PoolConfig.Builder oneWorker() {
    return PoolConfig.builder()
        .workers(1)
        .maxSpareThreads(0)
        .queue(QueueStrategy.LOCK_FREE)
        .spawn(SpawnPolicy.ADAPTIVE)
        .stealing(StealPolicy.RANDOM);
  }

  @Override
  public <P, R extends @Nullable Object> Job<R> submit(JobRequest<P, R> request) {
    return POOL.<R>submit(request, config, 1);
  }

  @Override
  public String toString() {
    return "Engine.sequential()";
  }
}
