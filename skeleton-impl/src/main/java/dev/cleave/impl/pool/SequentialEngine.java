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
  private static final Dispatcher DISPATCHER = new Dispatcher("cleave-sequential", 0);

  // All but maxDepth is set, so that no other property or variable is read.
  private final PoolConfig config =
      PoolConfig.builder()
          .workers(1)
          .queue(QueueStrategy.LOCK_FREE)
          .spawn(SpawnPolicy.ADAPTIVE)
          .stealing(StealPolicy.RANDOM)
          .build();

  @Override
  public <P, R extends @Nullable Object> Job<R> submit(JobRequest<P, R> request) {
    return DISPATCHER.<R>admit(request, config);
  }

  @Override
  public String toString() {
    return "Engine.sequential()";
  }
}
