package dev.cleave.contract;

import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.PoolConfig;
import dev.cleave.SpawnPolicy;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Configs;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Skeletons.Span;
import dev.cleave.testing.Waits;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("configs")
@Tag("many-processors")
class WorkerPoolTest extends SharedHeapContract {
  @AutoClose private final WorkerPool pool;
  private final int workers;

  WorkerPoolTest(PoolConfig config) {
    pool = WorkerPool.create(config);
    workers = config.workers();
  }

  static List<PoolConfig> configs() {
    return Configs.every(1, 2, 3, 8);
  }

  @Override
  protected Engine engine() {
    return pool;
  }

  @Test
  void spreadsSlowLeavesOverEveryWorkerAndTheCaller() {
    assertEveryWorkerTakesALeaf();
  }

  @Test
  void spreadsSlowLeavesAfterManyTinyJobsOfTheSameSkeleton() {
    for (int i = 0; i < 2_000; i++) {
      leaves(4, leaf -> leaf).on(pool).compute();
    }
    assertEveryWorkerTakesALeaf();
  }

  private void assertEveryWorkerTakesALeaf() {
    CountDownLatch all = new CountDownLatch(workers);
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    DivideAndConquer<Span, Long> job =
        leaves(
            workers,
            leaf -> {
              threads.add(Thread.currentThread());
              Waits.meet(all);
              return 1L;
            });

    job.on(pool).compute();

    assertThat(threads).hasSize(workers).contains(Thread.currentThread());
    assertThat(job.getStats().steals()).isGreaterThanOrEqualTo(workers - 1);
  }

  @Test
  void runsNoMoreLambdasAtOnceThanItHasWorkers() {
    AtomicInteger running = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();

    leaves(
            100,
            leaf -> {
              most.accumulateAndGet(running.incrementAndGet(), Math::max);
              Thread.sleep(0, 1); // Lets any surplus worker in.
              return (long) running.decrementAndGet();
            })
        .on(pool)
        .compute();

    assertThat(most.get()).isBetween(1, workers);
  }

  @Test
  void makesEverySubproblemATaskOnlyWhenEager() {
    DivideAndConquer<Integer, Long> job = fib(25).on(pool);
    job.compute();
    long nodes = job.getStats().leaves() + job.getStats().divides();

    if (pool.config().spawn() == SpawnPolicy.EAGER) {
      assertThat(job.getStats().tasks()).isEqualTo(nodes);
    } else {
      assertThat(job.getStats().tasks()).isBetween(1L, nodes / 2);
    }
  }

  @Test
  void makesTasksOnDemandInASearchThatMeetsOnlyDeadEnds() {
    DivideAndConquer<Integer, Long> job =
        new DivideAndConquer<>(
            n -> n == 0 ? List.of() : List.of(n - 1, n - 1, n - 1),
            Skeletons::sum,
            n -> 1L,
            n -> false,
            11);
    long nodes = 265_720;

    assertThat(job.on(pool).compute()).isZero();
    assertThat(job.getStats().divides()).isEqualTo(nodes);
    assertThat(job.getStats().tasks() < nodes / 2)
        .isEqualTo(pool.config().spawn() == SpawnPolicy.ADAPTIVE);
  }
}
