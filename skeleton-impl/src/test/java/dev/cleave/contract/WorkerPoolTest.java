package dev.cleave.contract;

import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.PoolConfig;
import dev.cleave.SpawnPolicy;
import dev.cleave.WorkerPool;
import dev.cleave.impl.pool.TestPools;
import dev.cleave.testing.Configs;
import dev.cleave.testing.Crowd;
import dev.cleave.testing.FakeClock;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Skeletons.Span;
import dev.cleave.testing.Waits;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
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
    return Configs.eachPairWithWorkers();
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
    Crowd.assertPeaksAt(workers, pool.config(), job -> job.compute());
  }

  /** By a clock that stands still, no problem seems slow enough to deserve a task. */
  private long solveAsIfInNoTime(DivideAndConquer<?, Long> job) {
    try (WorkerPool timeless = TestPools.withClock(pool.config(), new FakeClock())) {
      return job.on(timeless).compute();
    }
  }

  @Test
  void makesEverySubproblemATaskOnlyWhenEager() {
    DivideAndConquer<Integer, Long> job = fib(25);
    solveAsIfInNoTime(job);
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

    assertThat(solveAsIfInNoTime(job)).isZero();
    assertThat(job.getStats().divides()).isEqualTo(nodes);
    assertThat(job.getStats().tasks() < nodes / 2)
        .isEqualTo(pool.config().spawn() == SpawnPolicy.ADAPTIVE);
  }
}
