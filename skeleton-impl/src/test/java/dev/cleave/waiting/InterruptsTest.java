package dev.cleave.waiting;

import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cleave.CurrentJob;
import dev.cleave.DivideAndConquer;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Cleave's interrupt ends only the call that it is meant for. The program's cancels, and is kept.
 */
@Timeout(120)
class InterruptsTest {
  private final WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(2).build());
  private final Parallel parallel = Parallel.on(pool);

  @AfterEach
  void closePool() {
    pool.close();
  }

  /** What lies between a job's lambda and the code under test. */
  enum Nest {
    CALL,
    TWO_CALLS,
    CALL_JOB,
    CALL_JOB_CALL,
    JOB_CALL,
    CALL_SCOPE_CALL
  }

  private Object within(Nest nest, Callable<Object> code) {
    return switch (nest) {
      case CALL -> CurrentJob.blocking(code);
      case TWO_CALLS -> CurrentJob.blocking(() -> CurrentJob.blocking(code));
      case CALL_JOB -> CurrentJob.blocking(() -> parallel.map(List.of(1), one -> code.call()));
      case CALL_JOB_CALL -> within(Nest.CALL_JOB, () -> CurrentJob.blocking(code));
      case JOB_CALL -> parallel.map(List.of(1), one -> CurrentJob.blocking(code));
      case CALL_SCOPE_CALL ->
          CurrentJob.blocking(() -> parallel.computeInScope(scope -> CurrentJob.blocking(code)));
    };
  }

  private DivideAndConquer<?, Long> job(Callable<?> leaf) {
    return leaves(
            1,
            only -> {
              leaf.call();
              return 1L;
            })
        .on(pool);
  }

  private static Object waitForGood() throws InterruptedException {
    return new SynchronousQueue<>().take();
  }

  @SuppressWarnings("ThreadPriorityCheck")
  private static Object ignoreAnInterrupt() {
    while (!Thread.currentThread().isInterrupted()) {
      Thread.yield();
    }
    return "ignored";
  }

  @ParameterizedTest
  @EnumSource(Nest.class)
  void theStopOfAnInnerJobLeavesNoTraceInTheOuter(Nest nest) {
    for (Callable<Object> wait :
        List.<Callable<Object>>of(InterruptsTest::waitForGood, InterruptsTest::ignoreAnInterrupt)) {
      AtomicReference<DivideAndConquer<?, Long>> inner = new AtomicReference<>();
      inner.set(
          job(
              () ->
                  within(
                      nest,
                      () -> {
                        inner.get().cancel();
                        return wait.call();
                      })));

      List<Throwable> thrown =
          parallel.map(List.of(1), one -> catchThrowable(inner.get()::compute));

      assertThat(thrown.get(0))
          .isInstanceOf(CancellationException.class)
          .hasMessage("the job was cancelled");
      assertThat(Thread.interrupted()).isFalse();
    }
  }

  @ParameterizedTest
  @EnumSource(Nest.class)
  void theProgramsInterruptCancelsAndIsKept(Nest nest) {
    DivideAndConquer<?, Long> job =
        job(
            () ->
                within(
                    nest,
                    () -> {
                      Thread.currentThread().interrupt();
                      return waitForGood();
                    }));

    Throwable thrown = catchThrowable(job::compute);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(thrown).isInstanceOf(CancellationException.class);
  }

  @Test
  void theProgramsInterruptCancelsThoughTheLambdaCatchesIt() {
    Callable<Object> interrupted =
        () -> {
          Thread.currentThread().interrupt();
          return waitForGood();
        };

    Throwable thrown =
        catchThrowable(job(() -> catchThrowable(() -> CurrentJob.blocking(interrupted)))::compute);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(thrown).isInstanceOf(CancellationException.class);
  }

  // The stop reaches the call of an inner job only at the watchdog's next tick, by when a wait has
  // cleared the flag. That is a limit in the guarantees, so here the call leaves the flag alone.
  @Test
  void anInterruptThatComesBeforeAnOuterJobsStopOutlivesIt() {
    assertThatInterruptOutlivesStop(Nest.JOB_CALL, InterruptsTest::spinUntilStopped);
  }

  @SuppressWarnings("ThreadPriorityCheck")
  private static Object spinUntilStopped() {
    while (!CurrentJob.isStopped()) {
      Thread.yield();
    }
    return "stopped";
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "JOB_CALL")
  void anInterruptThatComesBeforeAStopOutlivesIt(Nest nest) {
    assertThatInterruptOutlivesStop(nest, InterruptsTest::waitForGood);
  }

  private void assertThatInterruptOutlivesStop(Nest nest, Callable<Object> wait) {
    AtomicReference<DivideAndConquer<?, Long>> job = new AtomicReference<>();
    job.set(
        job(
            () ->
                within(
                    nest,
                    () -> {
                      Thread.currentThread().interrupt();
                      job.get().cancel();
                      return wait.call();
                    })));

    Throwable thrown = catchThrowable(job.get()::compute);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(thrown).isInstanceOf(CancellationException.class);
  }

  @Test
  void anOuterCallIsInterruptedAgainWhenAnInnerHasUsedUpTheInterrupt() {
    AtomicReference<DivideAndConquer<?, Long>> job = new AtomicReference<>();
    Callable<Object> inner =
        () -> {
          job.get().cancel();
          return waitForGood();
        };
    job.set(
        job(
            () ->
                CurrentJob.blocking(
                    () -> {
                      assertThatThrownBy(() -> CurrentJob.blocking(inner))
                          .isInstanceOf(CancellationException.class);
                      return waitForGood();
                    })));

    assertThatThrownBy(job.get()::compute)
        .isInstanceOf(CancellationException.class)
        .hasNoSuppressedExceptions();
    assertThat(Thread.interrupted()).isFalse();
  }

  /** A way to wait for a job. */
  enum Wait {
    GET,
    JOIN,
    GET_RESULT;

    long on(DivideAndConquer<?, Long> job) throws Exception {
      return switch (this) {
        case GET -> job.computeAsync().get();
        case JOIN -> job.computeAsync().join();
        case GET_RESULT -> job.getResult();
      };
    }
  }

  @ParameterizedTest
  @EnumSource(Wait.class)
  void aStopEndsTheWaitForASharedJobAndNotThatJob(Wait wait) throws Exception {
    CountDownLatch mayEnd = new CountDownLatch(2);
    DivideAndConquer<?, Long> shared =
        job(
            () -> {
              mayEnd.countDown();
              return mayEnd.await(5, MINUTES);
            });
    shared.computeAsync();
    Waits.until("the shared job runs", () -> mayEnd.getCount() == 1);
    DivideAndConquer<?, Long> request = job(() -> CurrentJob.blocking(() -> wait.on(shared)));
    Waits.Background<Throwable> caller = Waits.inBackground(() -> catchThrowable(request::compute));
    Waits.untilAsleep(caller.thread());

    request.cancel();

    assertThat(caller.get()).isInstanceOf(CancellationException.class).hasNoSuppressedExceptions();
    mayEnd.countDown();
    assertThat(shared.getResult()).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(Wait.class)
  void aStopDoesNotInterruptALambdaOfTheSharedJobThatItsThreadIsRunning(Wait wait)
      throws Exception {
    try (WorkerPool full =
        WorkerPool.create(PoolConfig.builder().workers(1).maxSpareThreads(0).build())) {
      CountDownLatch free = new CountDownLatch(1);
      full.executor().execute(() -> Waits.await(free));
      AtomicReference<DivideAndConquer<?, Long>> request = new AtomicReference<>();
      DivideAndConquer<?, Long> shared =
          leaves(
                  100,
                  leaf -> {
                    request.get().cancel();
                    return Thread.currentThread().isInterrupted() ? 0L : 1L;
                  })
              .on(full);
      shared.computeAsync();
      request.set(job(() -> CurrentJob.blocking(() -> wait.on(shared))));

      Throwable thrown = catchThrowable(request.get()::compute);
      free.countDown();

      assertThat(thrown).isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isFalse();
      assertThat(shared.computeAsync().get()).isEqualTo(100);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GET", "JOIN"})
  void theInterruptOfACallerThatWaitsForASharedFutureCancelsOnlyItsOwnJob(Wait wait)
      throws Exception {
    CountDownLatch mayEnd = new CountDownLatch(2);
    DivideAndConquer<?, Long> shared =
        job(
            () -> {
              mayEnd.countDown();
              return mayEnd.await(5, MINUTES);
            });
    shared.computeAsync();
    Waits.until("the shared job runs", () -> mayEnd.getCount() == 1);
    Waits.Background<Boolean> caller =
        Waits.inBackground(
            () -> {
              assertThatThrownBy(job(() -> wait.on(shared))::compute)
                  .isInstanceOf(CancellationException.class);
              return Thread.interrupted();
            });
    Waits.untilAsleep(caller.thread());

    caller.thread().interrupt();

    assertThat(caller.get()).isTrue();
    mayEnd.countDown();
    assertThat(shared.getResult()).isEqualTo(1);
  }

  @Test
  void anInterruptOfGetResultCancelsAJobWhoseLambdaIsJoiningAnother() throws Exception {
    try (WorkerPool bare =
        WorkerPool.create(PoolConfig.builder().workers(1).maxSpareThreads(0).build())) {
      CountDownLatch free = new CountDownLatch(1);
      bare.executor().execute(() -> Waits.await(free));
      CompletableFuture<Long> shared =
          job(() -> free.await(5, MINUTES)).maxWorkers(1).computeAsync();
      Waits.until("the shared job runs", () -> pool.stats().waitingJobs() == 0);
      DivideAndConquer<?, Long> request = job(shared::join).on(bare);
      request.computeAsync();
      Waits.Background<Throwable> caller =
          Waits.inBackground(() -> catchThrowable(request::getResult));
      Waits.untilAsleep(caller.thread());

      caller.thread().interrupt();

      assertThat(caller.get()).isInstanceOf(CancellationException.class);
      free.countDown();
      assertThat(shared.join()).isEqualTo(1);
    }
  }

  @Test
  void aStopDoesNotCancelTheJobsOfAPoolThatABlockingCallIsClosing() throws Exception {
    WorkerPool other = WorkerPool.create(PoolConfig.builder().workers(1).build());
    CountDownLatch mayEnd = new CountDownLatch(2);
    CompletableFuture<Long> running =
        leaves(
                1,
                leaf -> {
                  Waits.meet(mayEnd);
                  return 1L;
                })
            .on(other)
            .computeAsync();
    Waits.until("the job runs", () -> mayEnd.getCount() == 1);
    AtomicReference<DivideAndConquer<?, Long>> closer = new AtomicReference<>();
    closer.set(
        job(
            () ->
                CurrentJob.blocking(
                    () -> {
                      closer.get().cancel();
                      other.close();
                      return "closed";
                    })));
    Waits.Background<Boolean> caller =
        Waits.inBackground(
            () -> {
              assertThatThrownBy(closer.get()::compute).isInstanceOf(CancellationException.class);
              return Thread.interrupted();
            });
    Waits.untilAsleep(caller.thread());

    mayEnd.countDown();

    assertThat(running.join()).isEqualTo(1);
    assertThat(caller.get()).isFalse();
  }

  private static final Recursion<Integer> FORK =
      Recursion.of(
          (n, out) -> {
            if (n == 0) {
              out.accept(1);
              out.accept(2);
            }
          });

  @Test
  void aListenerMayBlockAndStartJobsAfterAnEarlyAnswer() {
    List<Long> heard = new ArrayList<>();
    DivideAndConquer<Integer, Optional<Integer>> search =
        new DivideAndConquer<>(FORK.findAny(n -> n == 2), 0)
            .on(pool)
            .onProgress(done -> heard.add(CurrentJob.blocking(() -> fib(10).on(pool).compute())));

    assertThat(search.compute()).contains(2);
    assertThat(heard).endsWith(55L);
  }

  @Test
  void anEarlyAnswerLetsABlockedListenerFinish() {
    CountDownLatch saving = new CountDownLatch(1);
    List<Boolean> interrupted = new ArrayList<>();
    // The left child is refused only once the right has been reported, which then ends the search.
    Skeleton<Integer, Optional<Integer>> best =
        FORK.maximize(n -> n == 1 ? !saving.await(5, MINUTES) : n == 2, n -> 5, n -> 5);
    DivideAndConquer<Integer, Optional<Integer>> search =
        new DivideAndConquer<>(best, 0)
            .on(pool)
            .onImprovement(
                found ->
                    CurrentJob.blocking(
                        () -> {
                          saving.countDown();
                          Waits.untilStopped();
                          return interrupted.add(Thread.currentThread().isInterrupted());
                        }));

    assertThat(search.compute()).contains(2);
    assertThat(interrupted).containsExactly(false);
  }

  @Test
  void aCancelStillInterruptsABlockedListener() {
    DivideAndConquer<Integer, Optional<Integer>> search =
        new DivideAndConquer<>(FORK.maximize(n -> n > 0, n -> n, n -> 5), 0).on(pool);
    search.onImprovement(
        found ->
            CurrentJob.blocking(
                () -> {
                  search.cancel();
                  return waitForGood();
                }));

    assertThatThrownBy(search::compute).hasMessage("the job was cancelled");
    assertThat(Thread.interrupted()).isFalse();
  }
}
