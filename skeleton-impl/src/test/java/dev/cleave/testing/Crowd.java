package dev.cleave.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.WorkerPool;
import dev.cleave.impl.pool.TestPools;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Finds out how many threads a job lets in. */
public final class Crowd {
  private Crowd() {}

  /** Holds every leaf until {@code expected} run, the job is old, and no thread is on its way. */
  public static void assertPeaksAt(
      int expected, PoolConfig config, Consumer<DivideAndConquer<?, Long>> start) {
    FakeClock clock = new FakeClock();
    AtomicInteger running = new AtomicInteger();
    CountDownLatch release = new CountDownLatch(1);
    try (WorkerPool pool = TestPools.withClock(config, clock)) {
      DivideAndConquer<?, Long> job =
          Skeletons.leaves(
                  100,
                  leaf -> {
                    running.incrementAndGet();
                    Waits.await(release);
                    return 1L;
                  })
              .on(pool);
      Waits.Background<Long> caller =
          Waits.inBackground(
              () -> {
                start.accept(job);
                return job.getResult();
              });
      try {
        Waits.until("the job has begun", () -> running.get() > 0);
        clock.advance(Duration.ofMinutes(1));
        Waits.until("enough have come", () -> running.get() >= expected);
        clock.awaitTick();
        Waits.until("no thread is on its way", () -> pool.stats().busyThreads() <= running.get());
        clock.awaitTick();
        assertThat(running).hasValue(expected);
      } finally {
        release.countDown();
      }
      assertThat(caller.result()).succeedsWithin(Duration.ofMinutes(1)).isEqualTo(100L);
    }
  }
}
