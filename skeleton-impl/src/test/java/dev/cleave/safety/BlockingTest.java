package dev.cleave.safety;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.CurrentJob;
import dev.cleave.DeadlineException;
import dev.cleave.IndexRange;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.Recursion;
import dev.cleave.Schedule;
import dev.cleave.SkeletonException;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Waits;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class BlockingTest {
  private final WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(2).build());
  private final Parallel parallel = Parallel.on(pool);
  private final CountDownLatch twelve = new CountDownLatch(12);

  @AfterEach
  void closePool() {
    pool.close();
  }

  private int meet() {
    return CurrentJob.blocking(
        () -> {
          Waits.meet(twelve);
          return 1;
        });
  }

  private static void waitForGood() {
    CurrentJob.blocking(() -> new SynchronousQueue<String>().take());
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "static", "dynamic,5", "guided", "affinity"})
  void twelveIndicesMeetOnTwoWorkers(String schedule) {
    parallel.forEach(0, 12, Schedule.parse(schedule), i -> meet());
    assertThat(twelve.getCount()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void twelveLeavesMeet(int workers) {
    try (WorkerPool own = WorkerPool.create(PoolConfig.builder().workers(workers).build())) {
      assertThat(
              Recursion.halving(1)
                  .foldLong((from, to) -> meet(), Long::sum)
                  .solve(new IndexRange(0, 12), own))
          .isEqualTo(12);
    }
  }

  @Test
  void twelveKeysOfAMemoisedJobMeet() {
    assertThat(
            Recursion.halving(1)
                .foldLong((from, to) -> meet(), Long::sum)
                .memoized()
                .solve(new IndexRange(0, 12), pool))
        .isEqualTo(12);
  }

  @Test
  void twelveNodesOfASearchMeet() {
    Recursion<Integer> star =
        Recursion.of((root, out) -> IntStream.rangeClosed(1, 12).forEach(out::accept), n -> n > 0);
    assertThat(star.findFirst(n -> n > 0 && n * meet() == 12).solve(0, pool)).contains(12);
  }

  @Test
  void aNestedJobLendsThePlaceInTheJobAroundIt() {
    parallel.forEach(0, 12, i -> parallel.isolated().invoke(this::meet));
    assertThat(twelve.getCount()).isZero();
  }

  @Test
  void aBlockedSourceIsInterruptedWhenALaterStageFails() {
    Iterator<Integer> source =
        Stream.iterate(0, n -> CurrentJob.blocking(() -> new SynchronousQueue<Integer>().take()))
            .iterator();
    assertThatThrownBy(
            () ->
                parallel
                    .pipeline(source, 4)
                    .run(
                        n -> {
                          Waits.until("the source waits", () -> pool.stats().blockedThreads() == 1);
                          throw new ArithmeticException();
                        }))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aStopDuringACallThatIgnoresItLeavesNoInterrupt() {
    AtomicBoolean interruptedAfter = new AtomicBoolean(true);
    parallel.invoke(
        () -> {
          CurrentJob.blocking(() -> CurrentJob.finishWith(null));
          interruptedAfter.set(Thread.currentThread().isInterrupted());
        });
    assertThat(interruptedAfter).isFalse();
  }

  @Test
  void twelveSpawnsMeet() {
    parallel.scope(scope -> IntStream.range(0, 12).forEach(i -> scope.spawnValue(this::meet)));
    assertThat(twelve.getCount()).isZero();
  }

  @Test
  void twelveItemsOfAPipelineMeet() {
    List<Integer> out = new ArrayList<>();
    parallel
        .pipeline(IntStream.range(0, 12).iterator(), 12)
        .parallel(n -> n * meet())
        .run(out::add);
    assertThat(out).hasSize(12).isSorted();
  }

  @Test
  void twelveItemsOfASetMeetInACollector() {
    Set<Integer> items = IntStream.range(0, 12).boxed().collect(Collectors.toSet());
    int met = parallel.collect(items, Collectors.summingInt(n -> meet()));
    assertThat(met).isEqualTo(12);
  }

  @Test
  void twelveTasksMeetAndTheSpareThreadsRetire() {
    IntStream.range(0, 12).forEach(i -> pool.executor().execute(this::meet));
    Waits.await(twelve);
    Waits.until("the spare threads retire", () -> pool.stats().threads() == 2);
    assertThat(pool.stats().blockedThreads()).isZero();
  }

  @Test
  void atTheCapACallJustBlocks() throws Exception {
    PoolConfig capped = PoolConfig.builder().workers(2).maxSpareThreads(3).build();
    try (WorkerPool own = WorkerPool.create(capped)) {
      Semaphore gate = new Semaphore(0);
      AtomicInteger most = new AtomicInteger();
      Waits.Background<Integer> loop =
          Waits.inBackground(
              () ->
                  Parallel.on(own)
                      .map(
                          Collections.nCopies(40, 1),
                          n ->
                              CurrentJob.blocking(
                                  () -> {
                                    gate.acquire();
                                    return most.accumulateAndGet(own.stats().threads(), Math::max);
                                  }))
                      .size());
      Waits.until("five are blocked", () -> own.stats().blockedThreads() == 5);
      gate.release(40);
      assertThat(loop.get()).isEqualTo(40);
      assertThat(most).hasValueLessThanOrEqualTo(5);
    }
  }

  @Test
  void aFailureInterruptsTheBlockedAndLeavesNoInterrupt() {
    IllegalStateException failure = new IllegalStateException();
    assertThatThrownBy(
            () ->
                parallel.forEach(
                    0,
                    4,
                    i -> {
                      if (i == 3) {
                        Waits.until("three wait", () -> pool.stats().blockedThreads() == 3);
                        throw failure;
                      }
                      waitForGood();
                    }))
        .isSameAs(failure)
        .hasNoSuppressedExceptions();
    assertThat(Thread.interrupted()).isFalse();
  }

  @Test
  void theTimeoutOfANestedJobDoesNotStopTheOuter() {
    String result =
        parallel.computeInScope(
            scope -> {
              assertThatThrownBy(
                      () ->
                          parallel
                              .withTimeout(Duration.ofMillis(20))
                              .invoke(BlockingTest::waitForGood))
                  .isInstanceOf(DeadlineException.class);
              return "went on";
            });
    assertThat(result).isEqualTo("went on");
  }

  @Test
  void theProgramsInterruptCancelsAndIsKept() throws Exception {
    Waits.Background<Boolean> caller =
        Waits.inBackground(
            () -> {
              assertThatThrownBy(() -> parallel.invoke(BlockingTest::waitForGood))
                  .isInstanceOf(CancellationException.class);
              return Thread.interrupted();
            });
    Waits.untilAsleep(caller.thread());
    caller.thread().interrupt();
    assertThat(caller.get()).isTrue();
  }

  @Test
  void aBlockingCallInsideAnotherCountsOnce() {
    Callable<Integer> inner = () -> CurrentJob.blocking(() -> pool.stats().blockedThreads());
    assertThat(parallel.<Integer>computeInScope(scope -> CurrentJob.blocking(inner))).isEqualTo(1);
    assertThat(pool.stats().blockedThreads()).isZero();
  }

  @Test
  void aCheckedFailureOfTheCallFailsTheJobAsItsCause() {
    IOException failure = new IOException();
    Callable<Integer> failing =
        () -> {
          throw failure;
        };
    assertThatThrownBy(() -> parallel.invoke(() -> CurrentJob.blocking(failing)))
        .isInstanceOf(SkeletonException.class)
        .cause()
        .isSameAs(failure);
  }

  @Test
  void outsideAJobItOnlyCalls() {
    IOException failure = new IOException();
    assertThat(CurrentJob.blocking(() -> "called")).isEqualTo("called");
    assertThatThrownBy(
            () ->
                CurrentJob.blocking(
                    () -> {
                      throw failure;
                    }))
        .isInstanceOf(SkeletonException.class)
        .cause()
        .isSameAs(failure);
  }
}
