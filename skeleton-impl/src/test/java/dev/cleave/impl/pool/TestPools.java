package dev.cleave.impl.pool;

import dev.cleave.PoolConfig;
import dev.cleave.WorkerPool;
import java.time.Duration;
import java.util.concurrent.ThreadFactory;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/** Pools with parts that a test controls. */
public final class TestPools {
  private TestPools() {}

  /** Returns a pool whose jobs go by {@code clock}. */
  public static WorkerPool withClock(PoolConfig config, LongSupplier clock) {
    return create(config, Duration.ofHours(1), new Daemons.CleanFactory(), clock);
  }

  /** Returns a pool whose idle threads outlast any test. */
  public static WorkerPool withLastingThreads(PoolConfig config) {
    return withThreads(config, Duration.ofHours(1), new Daemons.CleanFactory());
  }

  static WorkerPool withThreads(PoolConfig config, Duration keepAlive, ThreadFactory threads) {
    return create(config, keepAlive, threads, System::nanoTime);
  }

  private static WorkerPool create(
      PoolConfig config, Duration keepAlive, ThreadFactory threads, LongSupplier clock) {
    return new LocalPool(
        config,
        config.workers(),
        /* closeable= */ true,
        new Daemons("cleave-test", threads),
        keepAlive.toNanos(),
        clock);
  }

  /** Returns the way to send a delivery to a pool's couriers. */
  public static Predicate<Runnable> couriers() {
    return new Couriers(new Daemons("cleave-test", new Daemons.CleanFactory()))::send;
  }
}
