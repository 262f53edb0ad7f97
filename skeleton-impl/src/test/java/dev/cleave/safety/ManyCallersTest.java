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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class ManyCallersTest {
  private static final int CALLERS = Exhaustive.choose(1_000, 10_000);

  private static ExecutorService threadPerCaller() throws ReflectiveOperationException {
    return Runtime.version().feature() >= 21
        ? (ExecutorService)
            Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null)
        : Executors.newCachedThreadPool(task -> new Thread(null, task, "caller", 256 * 1024));
  }

  // The same callers go through every configuration, since platform threads are slow to start.
  @Test
  void thousandsOfCallersGetTheirAnswersFromABoundedPool() throws Exception {
    List<PoolConfig> configs = Configs.eachPair(2);
    Set<String> withSpares = ConcurrentHashMap.newKeySet();
    Set<String> withoutSpares = ConcurrentHashMap.newKeySet();
    Map<WorkerPool, Set<String>> workers = new LinkedHashMap<>();
    for (PoolConfig config : configs) {
      workers.put(WorkerPool.create(config), withSpares);
    }
    for (QueueStrategy queue : QueueStrategy.values()) {
      PoolConfig config = PoolConfig.builder().workers(2).queue(queue).maxSpareThreads(0).build();
      workers.put(WorkerPool.create(config), withoutSpares);
    }
    Set<WorkerPool> pools = workers.keySet();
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
                            workers.get(pool).add(Thread.currentThread().getName());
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
    // Two for each pool, and a few more: so many callers can stall a pool, which then has
    // stand-ins.
    assertThat(withSpares)
        .filteredOn(name -> name.startsWith("cleave"))
        .hasSizeLessThanOrEqualTo(4 * configs.size());
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(
            thread ->
                withoutSpares.contains(thread.getName()) && thread.getName().startsWith("cleave"))
        .hasSizeLessThanOrEqualTo(2 * QueueStrategy.values().length);
    callers.shutdown();
    pools.forEach(WorkerPool::close);
  }
}
