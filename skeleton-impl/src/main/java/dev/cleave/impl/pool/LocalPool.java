package dev.cleave.impl.pool;

import dev.cleave.PoolConfig;
import dev.cleave.PoolStats;
import dev.cleave.WorkerPool;
import dev.cleave.spi.Job;
import dev.cleave.spi.JobRequest;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The worker pool. */
public final class LocalPool implements WorkerPool {
  private static final AtomicInteger CREATED = new AtomicInteger();

  private final PoolConfig config;
  private final Dispatcher dispatcher;
  private final boolean closeable;

  LocalPool(PoolConfig config, Dispatcher dispatcher, boolean closeable) {
    this.config = config;
    this.dispatcher = dispatcher;
    this.closeable = closeable;
  }

  public static LocalPool create(PoolConfig config) {
    String name = "cleave-" + CREATED.incrementAndGet();
    return new LocalPool(config, new Dispatcher(name, config.workers()), /* closeable= */ true);
  }

  public static LocalPool common(PoolConfig config) {
    return new LocalPool(
        config, new Dispatcher("cleave-common", config.workers()), /* closeable= */ false);
  }

  @Override
  public <P, R extends @Nullable Object> Job<R> submit(JobRequest<P, R> request) {
    return dispatcher.<R>admit(request, config);
  }

  @Override
  public PoolConfig config() {
    return config;
  }

  @Override
  public PoolStats stats() {
    return dispatcher.count();
  }

  @Override
  public void close() {
    if (closeable) {
      dispatcher.close();
    }
  }

  @Override
  public String toString() {
    return "WorkerPool{" + config + "}";
  }
}
