package dev.cleave.safety;

import static dev.cleave.testing.Skeletons.ENDLESS;
import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.DeadlineException;
import dev.cleave.DivideAndConquer;
import dev.cleave.WorkerPool;
import dev.cleave.testing.OnEveryPolicy;
import dev.cleave.testing.Waits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SharingTest extends OnEveryPolicy {
  private static long nest(WorkerPool pool, int levels) {
    if (levels == 0) {
      return 1;
    }
    DivideAndConquer<?, Long> job = leaves(3, leaf -> nest(pool, levels - 1)).on(pool);
    return levels % 2 == 0 ? job.compute() : job.computeAsync().join();
  }

  @Test
  void nestedJobsFinishOnOneWorkerOrMany() {
    try (WorkerPool single = poolOf(1)) {
      assertThat(nest(single, 5)).isEqualTo(243);
    }
    assertThat(nest(pool, 5)).isEqualTo(243);
  }

  @Test
  void aThreadThatWaitsForANestedJobRunsNothingElse() {
    ThreadLocal<Long> owner = new ThreadLocal<>();
    DivideAndConquer<?, Long> job =
        leaves(
            40,
            outer -> {
              assertThat(owner.get()).isNull();
              owner.set(outer);
              try {
                return leaves(
                        4,
                        inner -> {
                          assertThat(owner.get()).isIn(null, outer);
                          Thread.sleep(0, 1); // Gives the waiting thread time to stray.
                          return 1L;
                        })
                    .on(pool)
                    .compute();
              } finally {
                owner.remove();
              }
            });

    assertThat(job.on(pool).compute()).isEqualTo(160);
  }

  @Test
  void aShortJobFinishesBesideAnEndlessOne() {
    Set<Thread> busy = ConcurrentHashMap.newKeySet();
    DivideAndConquer<?, Long> endless =
        leaves(ENDLESS, leaf -> busy.add(Thread.currentThread()) ? 1L : 0L);
    endless.on(pool).computeAsync();
    Waits.until("it has every thread", () -> busy.size() == WORKERS);

    assertThat(fib(15).on(pool).compute()).isEqualTo(610);
    assertThat(fib(15).on(pool).computeAsync().join()).isEqualTo(610);
    assertThat(endless.cancel()).isTrue();
  }

  @Test
  void jobsEndWhileEveryWorkerIsBlockedInAnother() {
    CountDownLatch blocked = new CountDownLatch(WORKERS);
    CountDownLatch release = new CountDownLatch(1);
    DivideAndConquer<?, Long> hog =
        leaves(
            WORKERS,
            leaf -> {
              blocked.countDown();
              Waits.await(release);
              return 1L;
            });
    hog.on(pool).computeAsync();
    Waits.await(blocked);

    assertThat(fib(20).on(pool).compute()).isEqualTo(6765);
    DivideAndConquer<?, Long> waitedFor = fib(20).on(pool);
    waitedFor.computeAsync();
    assertThat(waitedFor.getResult()).isEqualTo(6765);
    CompletableFuture<Long> neverRun =
        fib(20).on(pool).timeout(Duration.ofMillis(5)).computeAsync();
    assertThat(neverRun.handle((result, failure) -> failure).join())
        .isInstanceOf(DeadlineException.class);

    release.countDown();
    assertThat(hog.getResult()).isEqualTo(WORKERS);
  }

  @Test
  void maxWorkersHolds() {
    for (boolean async : new boolean[] {false, true}) {
      CountDownLatch two = new CountDownLatch(2);
      AtomicInteger running = new AtomicInteger();
      DivideAndConquer<?, Long> job =
          leaves(
              30,
              leaf -> {
                assertThat(running.incrementAndGet()).isLessThanOrEqualTo(2);
                Waits.meet(two);
                Thread.sleep(0, 1); // Lets any surplus worker in.
                running.decrementAndGet();
                return 1L;
              });
      job.on(pool).maxWorkers(2);
      if (async) {
        job.computeAsync();
      }
      assertThat(job.compute()).isEqualTo(30);
    }
  }

  @Test
  void manyThreadsMayWaitForOneJob() throws Exception {
    DivideAndConquer<?, Long> job = fib(24).on(pool);
    CountDownLatch start = new CountDownLatch(6);
    List<Waits.Background<Long>> callers = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      callers.add(
          Waits.inBackground(
              () -> {
                Waits.meet(start);
                return job.compute();
              }));
    }
    for (Waits.Background<Long> caller : callers) {
      assertThat(caller.get()).isEqualTo(46_368);
    }
    assertThat(job.getStats().leaves()).isEqualTo(75_025);
  }
}
