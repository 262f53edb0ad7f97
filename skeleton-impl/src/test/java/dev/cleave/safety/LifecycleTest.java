package dev.cleave.safety;

import static dev.cleave.testing.Skeletons.ENDLESS;
import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.WorkerPool;
import dev.cleave.impl.pool.TestPools;
import dev.cleave.testing.OnEveryPolicy;
import dev.cleave.testing.Waits;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class LifecycleTest extends OnEveryPolicy {
  @Test
  void closeWaitsForRunningJobsWhichMayStillNest() throws Exception {
    WorkerPool closing = poolOf(1);
    CountDownLatch running = new CountDownLatch(1);
    CountDownLatch release = new CountDownLatch(1);
    CompletableFuture<Long> future =
        leaves(
                1,
                leaf -> {
                  running.countDown();
                  Waits.await(release);
                  return fib(10).on(closing).compute();
                })
            .on(closing)
            .computeAsync();
    Waits.await(running);
    Waits.Background<Boolean> closer =
        Waits.inBackground(
            () -> {
              closing.close();
              return future.isDone();
            });
    Waits.untilAsleep(closer.thread());

    assertThatIllegalStateException()
        .isThrownBy(fib(5).on(closing)::compute)
        .withMessageContaining("closed");
    release.countDown();

    assertThat(closer.get()).isTrue();
    assertThat(future).isCompletedWithValue(55L);
    closing.close();
    assertThatIllegalStateException().isThrownBy(fib(5).on(closing)::computeAsync);
  }

  @Test
  void closeFromInsideAJobIsRefused() {
    DivideAndConquer<?, Long> closer =
        leaves(
            1,
            leaf -> {
              pool.close();
              return 0L;
            });

    assertThatIllegalStateException()
        .isThrownBy(leaves(1, leaf -> closer.on(Engine.sequential()).compute()).on(pool)::compute)
        .withMessageContaining("inside one of its own jobs");
  }

  @Test
  void closeFromAFuturesCallbackFinishesTheOtherJobs() {
    WorkerPool closing = poolOf(1);
    CountDownLatch running = new CountDownLatch(1);
    CountDownLatch attached = new CountDownLatch(1);
    CompletableFuture<Void> closed =
        leaves(
                1,
                leaf -> {
                  running.countDown();
                  Waits.await(attached);
                  return 0L;
                })
            .on(closing)
            .computeAsync()
            .thenRun(closing::close);
    Waits.await(running);
    CompletableFuture<Long> queued = fib(10).on(closing).computeAsync();

    attached.countDown();

    assertThat(closed).succeedsWithin(Duration.ofMinutes(1));
    assertThat(queued).isCompletedWithValue(55L);
  }

  @Test
  void anInterruptedCloseCancelsTheJobs() {
    WorkerPool closing = poolOf(2);
    List<CompletableFuture<Long>> endless =
        List.of(
            leaves(ENDLESS, leaf -> 1L).on(closing).computeAsync(),
            leaves(ENDLESS, leaf -> 1L).on(closing).computeAsync());

    Thread.currentThread().interrupt();
    closing.close();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(endless).allMatch(CompletableFuture::isCancelled);
  }

  @Test
  void anIdlePoolKeepsNothingOfItsJobs() {
    // The usual threads would retire during the wait, and take with them whatever they had kept.
    try (WorkerPool idle = TestPools.withLastingThreads(config)) {
      Waits.untilCollected(solveAndFailWithAToken(idle));

      assertThat(idle.stats().threads()).isGreaterThanOrEqualTo(WORKERS - 1);
    }
  }

  /** The token is problem, result, captured value and context class loader at once. */
  private Reference<Object> solveAndFailWithAToken(WorkerPool idle) {
    ClassLoader token = new ClassLoader(getClass().getClassLoader()) {};
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(token);
    for (boolean fails : new boolean[] {false, true}) {
      CountDownLatch all = new CountDownLatch(WORKERS);
      DivideAndConquer<Object, Object> job =
          new DivideAndConquer<>(
              root -> Collections.nCopies(100, token),
              results -> token,
              problem -> {
                Waits.meet(all);
                return List.of(token).get(fails ? 1 : 0);
              },
              problem -> problem == token,
              "root");
      job.on(idle).timeout(Duration.ofDays(1)).computeAsync();
      assertThat(catchThrowable(job::compute) != null).isEqualTo(fails);
    }
    Thread.currentThread().setContextClassLoader(own);
    return new WeakReference<>(token);
  }
}
