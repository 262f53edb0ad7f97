package dev.cleave.testing;

import static dev.cleave.testing.Skeletons.fib;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.ContextCarrier;
import dev.cleave.PoolConfig;
import dev.cleave.WorkerPool;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a subclass's tests on a pool of three, under each of {@link Configs#eachPair}. */
@ParameterizedClass
@MethodSource("configs")
public abstract class OnEveryPolicy {
  protected static final int WORKERS = 3;

  @Parameter protected PoolConfig config;
  protected WorkerPool pool;

  static List<PoolConfig> configs() {
    return Configs.eachPair(WORKERS);
  }

  @BeforeEach
  void createPool() {
    pool = WorkerPool.create(config);
  }

  /** Whatever the test did to the pool, it must still be right, and have every worker. */
  @AfterEach
  void poolRunsTheNextJob() {
    assertThat(fib(15).on(pool).compute()).isEqualTo(610);
    CountDownLatch everyWorker = new CountDownLatch(WORKERS);
    Skeletons.leaves(
            WORKERS,
            leaf -> {
              Waits.meet(everyWorker);
              return 0L;
            })
        .on(pool)
        .computeAsync()
        .join();
    pool.close();
  }

  protected WorkerPool poolOf(int workers) {
    return WorkerPool.create(Configs.like(config).workers(workers).build());
  }

  /** Returns a new pool of the same policies with {@code carrier}. The test must close it. */
  protected WorkerPool poolWith(ContextCarrier carrier) {
    return WorkerPool.create(Configs.like(config).context(carrier).build());
  }
}
