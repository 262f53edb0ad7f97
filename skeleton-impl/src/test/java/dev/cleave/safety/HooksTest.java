package dev.cleave.safety;

import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.ContextCarrier;
import dev.cleave.CurrentJob;
import dev.cleave.DivideAndConquer;
import dev.cleave.SkeletonException;
import dev.cleave.WorkerPool;
import dev.cleave.impl.pool.TestPools;
import dev.cleave.testing.FakeClock;
import dev.cleave.testing.OnEveryPolicy;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Waits;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;

/** Listeners and context carriers that are slow, that throw, or that break their contract. */
class HooksTest extends OnEveryPolicy {
  private final RuntimeException failure = new RuntimeException("hook");

  private void fail() {
    throw failure;
  }

  /** Two leaves that cannot end without a steal, unless the job stops. */
  private static DivideAndConquer<?, Long> needsAThief() {
    AtomicInteger started = new AtomicInteger();
    return leaves(
        2,
        leaf -> {
          started.incrementAndGet();
          Waits.until("both run", () -> started.get() == 2 || CurrentJob.isStopped());
          return 1L;
        });
  }

  private static void swallow(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException logged) {
      // As a carrier that only logs would.
    }
  }

  @Test
  void aSlowProgressListenerTakesATenthOfTheTime() {
    FakeClock clock = new FakeClock();
    AtomicInteger calls = new AtomicInteger();
    DivideAndConquer<?, Long> job =
        leaves(
                18_000,
                leaf -> {
                  clock.advance(Duration.ofMillis(1));
                  return 1L;
                })
            .onProgress(
                share -> {
                  calls.incrementAndGet();
                  clock.advance(Duration.ofMillis(200));
                });
    try (WorkerPool timed = TestPools.withClock(config, clock)) {
      assertThat(job.on(timed).maxWorkers(1).compute()).isEqualTo(18_000);
    }
    // Ten calls of 200 ms beside 18 s of work, and the last one.
    assertThat(calls.get()).isBetween(10, 11);
  }

  @Test
  void otherWorkersGoOnWhileOneIsInTheProgressListener() {
    FakeClock clock = new FakeClock();
    LongAdder done = new LongAdder();
    CountDownLatch all = new CountDownLatch(WORKERS);
    DivideAndConquer<?, Long> job =
        leaves(
            Skeletons.ENDLESS,
            leaf -> {
              clock.advance(Duration.ofMillis(1));
              Waits.meet(all);
              done.increment();
              return 1L;
            });
    job.onProgress(
        share -> {
          long before = done.sum();
          Waits.until("reports are long overdue", () -> done.sum() > before + 10_000);
          fail();
        });
    try (WorkerPool timed = TestPools.withClock(config, clock)) {
      job.on(timed).computeAsync();
      assertThatThrownBy(job::getResult).isSameAs(failure);
    }
  }

  @Test
  void aListenersFailureTakesThePlaceOfAnEarlyAnswer() {
    DivideAndConquer<?, Long> job = leaves(100, leaf -> CurrentJob.finishWith(9L) ? 0L : 1L);
    assertThatThrownBy(job.on(pool).onProgress(share -> fail())::compute).isSameAs(failure);
    assertThat(pool.stats().failedJobs()).isEqualTo(1);
  }

  @Test
  void aCarrierCannotSwallowAListenersFailure() {
    try (WorkerPool swallowing = poolWith(() -> HooksTest::swallow)) {
      assertThatThrownBy(
              needsAThief().on(swallowing).onSteal((thief, victim, depth) -> fail())::compute)
          .isSameAs(failure);
    }
  }

  @Test
  void aCarrierThatThrowsAfterItsWorkFailsASolvedJob() {
    ContextCarrier.Snapshot untidy =
        work -> {
          work.run();
          fail();
        };
    try (WorkerPool own = poolWith(() -> untidy)) {
      assertThatThrownBy(fib(5).on(own).computeAsync()::join).cause().isSameAs(failure);
    }
  }

  @Test
  void aCarrierThatBreaksItsContractFailsTheJobThoughItSwallowsTheComplaint() {
    List<ContextCarrier.Snapshot> broken =
        List.of(
            work -> {},
            work -> {
              work.run();
              swallow(work);
            },
            work ->
                CompletableFuture.runAsync(() -> swallow(work), task -> new Thread(task).start())
                    .join());
    for (ContextCarrier.Snapshot snapshot : broken) {
      try (WorkerPool own = poolWith(() -> snapshot)) {
        assertThatThrownBy(needsAThief().on(own)::compute)
            .isInstanceOf(SkeletonException.class)
            .hasMessageContaining("runWithin");
      }
    }
  }
}
