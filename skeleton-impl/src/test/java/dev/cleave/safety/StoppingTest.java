package dev.cleave.safety;

import static dev.cleave.testing.Skeletons.ENDLESS;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cleave.CurrentJob;
import dev.cleave.DeadlineException;
import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.WorkerPool;
import dev.cleave.impl.pool.TestPools;
import dev.cleave.testing.FakeClock;
import dev.cleave.testing.OnEveryPolicy;
import dev.cleave.testing.Waits;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;

class StoppingTest extends OnEveryPolicy {
  private final CountDownLatch running = new CountDownLatch(1);

  /** An endless job inside a job inside another. */
  private DivideAndConquer<?, Long> nestedEndless() {
    return leaves(
            8,
            outer ->
                leaves(
                        8,
                        middle ->
                            leaves(
                                    ENDLESS,
                                    inner -> {
                                      running.countDown();
                                      return 1L;
                                    })
                                .on(middle % 2 == 0 ? pool : Engine.sequential())
                                .compute())
                    .on(pool)
                    .computeAsync()
                    .join())
        .on(pool);
  }

  @Test
  void cancelStopsNestedJobs() throws Exception {
    DivideAndConquer<?, Long> job = nestedEndless();
    Waits.Background<Throwable> caller = Waits.inBackground(() -> catchThrowable(job::compute));
    Waits.await(running);

    assertThat(job.cancel()).isTrue();
    assertThat(job.cancel()).isFalse();
    assertThat(caller.get())
        .isExactlyInstanceOf(CancellationException.class)
        .hasNoSuppressedExceptions();
  }

  @Test
  void aTimeoutStopsNestedJobs() {
    assertThatThrownBy(nestedEndless().timeout(Duration.ofMillis(20))::compute)
        .isInstanceOf(DeadlineException.class);
  }

  @Test
  void anInterruptStopsNestedJobsAndStaysSet() throws Exception {
    Waits.Background<Boolean> caller =
        Waits.inBackground(
            () -> {
              assertThatThrownBy(nestedEndless()::compute)
                  .isExactlyInstanceOf(CancellationException.class);
              return Thread.currentThread().isInterrupted();
            });
    Waits.await(running);

    caller.thread().interrupt();

    assertThat(caller.get()).isTrue();
  }

  @Test
  void cancellingTheFutureStopsNestedJobs() {
    DivideAndConquer<?, Long> job = nestedEndless();
    CompletableFuture<Long> future = job.computeAsync();
    Waits.await(running);

    assertThat(future.cancel(false)).isTrue();

    assertThatThrownBy(job::getResult).isInstanceOf(CancellationException.class);
  }

  @Test
  void anInterruptThatALambdaConsumesStaysSet() {
    DivideAndConquer<?, Long> job =
        leaves(
            1,
            leaf -> {
              Thread.currentThread().interrupt();
              new CountDownLatch(1).await();
              return 0L;
            });

    assertThatThrownBy(job.on(pool).maxWorkers(1)::compute)
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void afterCancelEachWorkerStartsAtMostTheLeafThatItHadReached() {
    LongAdder started = new LongAdder();
    AtomicBoolean cancelled = new AtomicBoolean();
    AtomicLong late = new AtomicLong();
    DivideAndConquer<?, Long> job =
        leaves(
            ENDLESS,
            leaf -> {
              started.increment();
              return cancelled.get() ? late.incrementAndGet() : 0L;
            });
    job.on(pool).computeAsync();
    Waits.until("the budgets have grown", () -> started.sum() > 200_000);

    job.cancel();
    cancelled.set(true);

    assertThatThrownBy(job::getResult).isInstanceOf(CancellationException.class);
    assertThat(late.get()).isLessThanOrEqualTo(WORKERS);
    assertThat(job.getStats().leaves()).isEqualTo(started.sum());
  }

  @Test
  void anInterruptIsSeenWhenCheapLeavesHaveJustTurnedSlow() {
    FakeClock clock = new FakeClock();
    AtomicLong slow = new AtomicLong();
    DivideAndConquer<?, Long> job =
        leaves(
            ENDLESS,
            leaf -> {
              if (leaf >= 1_000_000) {
                slow.incrementAndGet();
                Thread caller = Thread.currentThread();
                caller.interrupt();
                clock.awaitTick();
              }
              return 0L;
            });
    try (WorkerPool timed = TestPools.withClock(config, clock)) {
      assertThatThrownBy(job.on(timed).maxWorkers(1)::compute)
          .isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
    // The budget alone would have let thousands run.
    assertThat(slow).hasValue(1);
  }

  @Test
  void aLongLeafSeesTheStopAndItsResultIsDropped() {
    FakeClock clock = new FakeClock();
    DivideAndConquer<?, Long> job =
        leaves(
            16,
            leaf -> {
              clock.advance(Duration.ofSeconds(1));
              assertThat(CurrentJob.isStopped()).isTrue();
              return null;
            });
    try (WorkerPool timed = TestPools.withClock(config, clock)) {
      assertThatThrownBy(job.on(timed).timeout(Duration.ofSeconds(1))::compute)
          .isInstanceOf(DeadlineException.class)
          .hasNoSuppressedExceptions();
    }
  }

  @Test
  void aFailureAfterCancelIsSuppressedOnIt() {
    RuntimeException late = new RuntimeException();
    DivideAndConquer<?, Long> job =
        leaves(
            1,
            leaf -> {
              running.countDown();
              Waits.untilStopped();
              throw late;
            });
    job.on(pool).computeAsync();
    Waits.await(running);

    job.cancel();

    assertThat(catchThrowable(job::getResult).getSuppressed()).containsExactly(late);
  }

  @Test
  void onlyTheFirstEarlyAnswerCounts() {
    CountDownLatch all = new CountDownLatch(WORKERS);
    AtomicLong winners = new AtomicLong();
    DivideAndConquer<?, Long> job =
        leaves(
            WORKERS,
            leaf -> {
              Waits.meet(all);
              return CurrentJob.finishWith(leaf + 1) ? winners.addAndGet(10 * (leaf + 1)) : null;
            });

    assertThat(job.on(pool).compute() * 10).isEqualTo(winners.get());
  }
}
