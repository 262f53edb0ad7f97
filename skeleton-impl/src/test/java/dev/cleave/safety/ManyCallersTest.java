package dev.cleave.safety;

import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Configs;
import dev.cleave.testing.Exhaustive;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ManyCallersTest {
  private static final int CALLERS = Exhaustive.choose(1_000, 10_000);

  /** So many callers can stall a pool, which then has stand-ins: only their limit is certain. */
  private static final int SPARES = 2;

  private static ExecutorService threadPerCaller() throws ReflectiveOperationException {
    return Runtime.version().feature() >= 21
        ? (ExecutorService)
            Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null)
        : Executors.newCachedThreadPool(task -> new Thread(null, task, "caller", 256 * 1024));
  }

  // The same callers go through every configuration, since platform threads are slow to start.
  @Test
  void thousandsOfCallersGetTheirAnswersFromABoundedPool() throws Exception {
    AtomicInteger mostThreads = new AtomicInteger();
    Set<String> withoutSpares = ConcurrentHashMap.newKeySet();
    List<WorkerPool> pools = new ArrayList<>();
    for (PoolConfig config : Configs.eachPair(2)) {
      pools.add(WorkerPool.create(Configs.like(config).maxSpareThreads(SPARES).build()));
    }
    for (QueueStrategy queue : QueueStrategy.values()) {
      PoolConfig config = PoolConfig.builder().workers(2).queue(queue).maxSpareThreads(0).build();
      pools.add(WorkerPool.create(config));
    }
    CountDownLatch start = new CountDownLatch(CALLERS);
    ExecutorService callers = threadPerCaller();
    List<Future<Long>> totals = new ArrayList<>();
    for (long caller = 0; caller < CALLERS; caller++) {
      long own = caller;
      totals.add(
          callers.submit(
              () -> {
                start.countDown();
                start.await(); // No limit: a slow machine takes a minute to start them all.
                long total = 0;
                for (WorkerPool pool : pools) {
                  DivideAndConquer<?, Long> job =
                      leaves(
                          16,
                          leaf -> {
                            if (pool.config().maxSpareThreads() == 0) {
                              withoutSpares.add(Thread.currentThread().getName());
                            }
                            if (own % 100 == 0) {
                              mostThreads.accumulateAndGet(pool.stats().threads(), Math::max);
                            }
                            return own;
                          });
                  if (own % 10 == 0) {
                    job.on(pool).computeAsync();
                    total += job.getResult();
                  } else {
                    total += job.on(pool).compute();
                  }
                }
                return total;
              }));
    }

    for (int caller = 0; caller < CALLERS; caller++) {
      assertThat(totals.get(caller).get()).isEqualTo(16L * caller * pools.size());
    }
    assertThat(mostThreads).hasValueBetween(1, 2 + SPARES);
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(
            thread ->
                withoutSpares.contains(thread.getName()) && thread.getName().startsWith("cleave"))
        .hasSizeLessThanOrEqualTo(2 * QueueStrategy.values().length);
    callers.shutdown();
    pools.forEach(WorkerPool::close);
  }
}
