package dev.cleave.impl.pool;

import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.DeadlineException;
import dev.cleave.WorkerPool;
import dev.cleave.impl.sync.WaitSet;
import dev.cleave.testing.FakeClock;
import dev.cleave.testing.OnEveryPolicy;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Waits;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class ThreadsTest extends OnEveryPolicy {
  private final List<Thread> threads = new CopyOnWriteArrayList<>();

  private WorkerPool watchedPool(Duration keepAlive, int startable) {
    ThreadFactory factory =
        body -> {
          if (threads.size() >= startable) {
            throw new OutOfMemoryError("unable to create native thread");
          }
          Thread thread = new Daemons.CleanFactory().newThread(body);
          threads.add(thread);
          return thread;
        };
    return TestPools.withThreads(config, keepAlive, factory);
  }

  private static void occupyEveryWorker(WorkerPool pool) {
    CountDownLatch all = new CountDownLatch(WORKERS);
    leaves(
            WORKERS,
            leaf -> {
              Waits.meet(all);
              return 0L;
            })
        .on(pool)
        .computeAsync()
        .join();
  }

  @Test
  void startLazilyAsNamedDaemonsAreReusedAndEndOnClose() {
    try (WorkerPool watched = watchedPool(Duration.ofHours(1), 100)) {
      assertThat(threads).isEmpty();
      for (int job = 0; job < 10; job++) {
        occupyEveryWorker(watched);
      }
      assertThat(threads)
          .allMatch(Thread::isDaemon)
          .extracting(Thread::getName)
          .containsExactly(
              "cleave-test-watchdog",
              "cleave-test-worker-1",
              "cleave-test-worker-2",
              "cleave-test-worker-3");
    }
    assertThat(threads).noneMatch(Thread::isAlive);
  }

  @Test
  void retireWhenIdleAndComeBack() {
    try (WorkerPool watched = watchedPool(Duration.ofMillis(1), 1000)) {
      for (int cycle = 1; cycle <= 4; cycle++) {
        occupyEveryWorker(watched);
        Waits.until("all have retired", () -> threads.stream().noneMatch(Thread::isAlive));
        assertThat(threads).hasSizeGreaterThanOrEqualTo(cycle * (WORKERS + 1));
      }
    }
  }

  @Test
  void neverWakeWhileIdle() {
    FakeClock clock = new FakeClock();
    try (WorkerPool watched = watchedPool(Duration.ofHours(1), 100);
        WorkerPool other = TestPools.withClock(config, clock)) {
      occupyEveryWorker(watched);
      Waits.until("all sleep", () -> threads.stream().allMatch(ThreadsTest::isInLongSleep));
      AtomicLong parks = new AtomicLong();
      // A thread that polled would park again while another pool's watchdog ticks. One that was
      // left a permit parks once more at most.
      leaves(
              1,
              leaf -> {
                long before = parks();
                for (int tick = 0; tick < 2 * threads.size(); tick++) {
                  clock.awaitTick();
                }
                return parks.addAndGet(parks() - before);
              })
          .on(other)
          .compute();
      assertThat(parks.get()).isLessThanOrEqualTo(2L * threads.size());
      Waits.until(
          "all are parked",
          () -> threads.stream().allMatch(t -> t.getState() == Thread.State.TIMED_WAITING));
    }
  }

  private static boolean isInLongSleep(Thread thread) {
    Object blocker = LockSupport.getBlocker(thread);
    return blocker instanceof PoolThreads || blocker instanceof WaitSet;
  }

  @SuppressWarnings("deprecation") // threadId() is not in Java 17.
  private long parks() {
    return threads.stream()
        .mapToLong(
            t -> ManagementFactory.getThreadMXBean().getThreadInfo(t.getId()).getWaitedCount())
        .sum();
  }

  @Test
  void finishJobsOnThoseThatCouldBeStarted() {
    for (int startable = 0; startable <= 2; startable++) {
      threads.clear();
      try (WorkerPool starved = watchedPool(Duration.ofHours(1), startable)) {
        assertThat(fib(22).on(starved).compute()).isEqualTo(17_711);
        assertThat(fib(22).on(starved).computeAsync().join()).isEqualTo(17_711);
        assertThatThrownBy(
                leaves(Skeletons.ENDLESS, leaf -> 1L).on(starved).timeout(Duration.ofMillis(5))
                    ::compute)
            .isInstanceOf(DeadlineException.class);
      }
    }
  }

  @Test
  void wakeForEveryJobThatComesAsTheyFallAsleep() {
    try (WorkerPool single = watchedPool(Duration.ofNanos(60_000), Integer.MAX_VALUE)) {
      for (int job = 0; job < 300; job++) {
        // The pauses sweep across the end of the spin, the sleep and the retirement.
        for (long end = System.nanoTime() + job * 700L; System.nanoTime() < end; ) {
          Thread.onSpinWait();
        }
        assertThat(fib(3).on(single).computeAsync())
            .succeedsWithin(Duration.ofSeconds(20))
            .isEqualTo(2L);
      }
    }
  }
}
