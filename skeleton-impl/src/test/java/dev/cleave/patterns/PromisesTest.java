package dev.cleave.patterns;

import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.common.reflect.Reflection;
import dev.cleave.CurrentJob;
import dev.cleave.DeadlineException;
import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.Fork;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.PoolStats;
import dev.cleave.Schedule;
import dev.cleave.SkeletonException;
import dev.cleave.TaskGraph;
import dev.cleave.WorkerPool;
import dev.cleave.impl.pool.TestPools;
import dev.cleave.testing.ChildJvm;
import dev.cleave.testing.FakeClock;
import dev.cleave.testing.Waits;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every pattern keeps the skeleton's promises. */
class PromisesTest {
  private static final ThreadLocal<String> CONTEXT = new ThreadLocal<>();

  @AutoClose
  private final WorkerPool pool =
      WorkerPool.create(
          PoolConfig.builder()
              .workers(3)
              .context(
                  () -> {
                    String captured = CONTEXT.get();
                    return work -> {
                      CONTEXT.set(captured);
                      work.run();
                      CONTEXT.remove();
                    };
                  })
              .build());

  private final Parallel parallel = Parallel.on(pool);

  /** Calls {@code work} about {@code times}. */
  interface Pattern {
    void run(Parallel parallel, int times, Runnable work);
  }

  private static <T> T after(Runnable work, T value) {
    work.run();
    return value;
  }

  private static void graph(Parallel parallel, int times, Runnable work) {
    TaskGraph graph = parallel.graph();
    IntStream.range(0, times).forEach(i -> graph.add(() -> after(work, i)));
    graph.run();
  }

  private static Named<Pattern> named(String name, Pattern pattern) {
    return Named.of(name, pattern);
  }

  static Stream<Named<Pattern>> patterns() {
    return Stream.concat(
        patternsThatStopAtAFailure(),
        Stream.of(
            named(
                "fork",
                (p, n, work) -> Fork.run(p, fork -> fork.forEach(0, n, (f, i) -> work.run())))));
  }

  // A Fork goes on with what lies to the left of one.
  static Stream<Named<Pattern>> patternsThatStopAtAFailure() {
    return Stream.of(
        named("auto", (p, n, work) -> p.forEach(0, n, i -> work.run())),
        named("blocked", (p, n, work) -> p.forEach(0, n, Schedule.blocked(), i -> work.run())),
        named("reduce", (p, n, work) -> p.reduce(0, n, (lo, hi) -> after(work, 0), Integer::sum)),
        named("scan", (p, n, work) -> p.scan(new long[n], (a, b) -> after(work, a))),
        named(
            "sort",
            (p, n, work) ->
                p.sort(new Object[n], Comparator.comparingInt(element -> after(work, 0)))),
        named(
            "scope",
            (p, n, work) ->
                p.scope(scope -> IntStream.range(0, n).forEach(i -> scope.spawn(work)))),
        named(
            "work pool",
            (p, n, work) -> p.workPool(Collections.nCopies(n, 0), (i, more) -> work.run())),
        named(
            "farm",
            (p, n, work) ->
                p.farm(Collections.nCopies(n, 0).iterator(), i -> after(work, i), i -> {})),
        named("graph", PromisesTest::graph),
        named(
            "region",
            (p, n, work) ->
                p.region(
                    3,
                    member ->
                        IntStream.range(0, n / 3).forEach(i -> after(work, member).barrier()))));
  }

  @ParameterizedTest
  @MethodSource("patternsThatStopAtAFailure")
  void theFirstFailureStopsIt(Pattern pattern) {
    Error failure = new Error();
    AtomicInteger calls = new AtomicInteger();
    Runnable failing =
        () -> {
          if (calls.incrementAndGet() == 1) {
            throw failure;
          }
          Waits.untilStopped();
        };

    assertThatThrownBy(() -> pattern.run(parallel, 200_000, failing)).isSameAs(failure);
    assertThat(calls.get()).isLessThan(2_100);
  }

  @ParameterizedTest
  @MethodSource("patterns")
  void aTimeoutStopsIt(Pattern pattern) {
    assertThatThrownBy(
            () ->
                pattern.run(
                    parallel.withTimeout(Duration.ofMillis(5)), 10_000, Waits::untilStopped))
        .isInstanceOf(DeadlineException.class);
  }

  @ParameterizedTest
  @MethodSource("patterns")
  void anInterruptOrTheEnclosingJobsCancelStopsIt(Pattern pattern) throws Exception {
    for (boolean interrupt : new boolean[] {true, false}) {
      CountDownLatch running = new CountDownLatch(1);
      Runnable work = () -> after(running::countDown, (Runnable) Waits::untilStopped).run();
      DivideAndConquer<?, Long> outer =
          leaves(1, leaf -> after(() -> pattern.run(parallel, 10_000, work), 0L));
      Waits.Background<Throwable> caller =
          Waits.inBackground(() -> catchThrowable(outer.on(pool).maxWorkers(1)::compute));
      Waits.await(running);

      if (interrupt) {
        caller.thread().interrupt();
      } else {
        outer.cancel();
      }

      assertThat(caller.get()).isInstanceOf(CancellationException.class);
    }
  }

  @ParameterizedTest
  @MethodSource("patterns")
  void itNestsAndCarriesContext(Pattern pattern) {
    Set<String> seen = ConcurrentHashMap.newKeySet();
    CONTEXT.set("caller's");
    for (Parallel limited : new Parallel[] {parallel, parallel.withMaxWorkers(1)}) {
      pattern.run(
          limited,
          20,
          () ->
              pattern.run(limited, 30, () -> seen.add(CONTEXT.get() + fib(8).on(pool).compute())));
    }
    CONTEXT.remove();

    assertThat(seen).containsExactly("caller's21");
  }

  @ParameterizedTest
  @MethodSource("patterns")
  void anEarlyAnswerEndsItFromTheFirstCallOrALateOne(Pattern pattern) {
    AtomicInteger calls = new AtomicInteger();
    Parallel serial = parallel.withMaxWorkers(1);
    pattern.run(serial, 70_000, calls::incrementAndGet);
    int all = calls.get();
    for (int answerAt : new int[] {1, all / 2, all * 9 / 10}) {
      calls.set(0);
      pattern.run(
          serial,
          70_000,
          () -> {
            if (calls.incrementAndGet() == answerAt) {
              assertThat(CurrentJob.finishWith(0)).isTrue();
            }
            if (calls.get() >= answerAt) {
              assertThat(CurrentJob.isStopped()).isTrue();
            }
          });
      // A loop of cheap indices may be in a stride of 32,768.
      assertThat(calls.get()).isBetween(answerAt, answerAt + 32_768);
    }
    assertThat(pool.stats().runningJobs()).isZero();
  }

  @ParameterizedTest
  @MethodSource("patterns")
  void itsLaterFailureIsSuppressedOnThatOfTheJobAroundIt(Pattern pattern) {
    RuntimeException first = new RuntimeException("first");
    RuntimeException later = new RuntimeException("later");
    CountDownLatch running = new CountDownLatch(1);
    Runnable failsLate =
        () -> {
          running.countDown();
          Waits.untilStopped();
          throw later;
        };
    DivideAndConquer<?, Long> outer =
        leaves(
            2,
            leaf -> {
              if (leaf == 0) {
                return after(() -> pattern.run(parallel, 100, failsLate), 0L);
              }
              Waits.await(running);
              throw first;
            });
    assertThatThrownBy(outer.on(pool)::compute).isSameAs(first);
    assertThat(first.getSuppressed()).containsOnlyOnce(later);
  }

  @ParameterizedTest
  @MethodSource("patterns")
  void aFailureAfterItsTimeoutIsSuppressedOnThat(Pattern pattern) {
    FakeClock clock = new FakeClock();
    RuntimeException later = new RuntimeException("later");
    Runnable failsLate =
        () -> {
          clock.advance(Duration.ofSeconds(1));
          Waits.untilStopped();
          throw later;
        };
    try (WorkerPool timed = TestPools.withClock(pool.config(), clock)) {
      Parallel limited = Parallel.on(timed).withTimeout(Duration.ofSeconds(1));
      assertThatThrownBy(() -> pattern.run(limited, 100, failsLate))
          .isInstanceOf(DeadlineException.class)
          .satisfies(thrown -> assertThat(thrown.getSuppressed()).containsExactly(later));
    }
  }

  @Test
  void anEarlyAnswerIsTheResultOfACallThatHasOne() {
    assertThat(
            parallel.<String>reduce(
                0,
                100,
                (from, to) -> after(() -> CurrentJob.finishWith("early"), ""),
                String::concat))
        .isEqualTo("early");
    assertThat(
            parallel.<String>computeInScope(
                scope -> after(() -> CurrentJob.finishWith("early"), "late")))
        .isEqualTo("early");
    assertThat(parallel.reduce(new long[9], 0, (a, b) -> after(() -> CurrentJob.finishWith(7L), a)))
        .isEqualTo(7);
    assertThatThrownBy(
            () ->
                parallel.reduce(new long[9], 0, (a, b) -> after(() -> CurrentJob.finishWith(7), a)))
        .isInstanceOf(SkeletonException.class)
        .hasMessage("finishWith: 7 (expected a Long)");
  }

  @Test
  void anEarlyAnswerOfTheWrongTypeIsRefusedWhereItIsGiven() {
    List<Integer> one = List.of(1);
    Parallel.ItemPredicate<Integer> wrong = n -> CurrentJob.finishWith("x");
    assertThatThrownBy(() -> parallel.map(one, wrong::test))
        .isInstanceOf(SkeletonException.class)
        .hasMessage("finishWith: x (expected a List)");
    assertThatThrownBy(() -> parallel.filter(one, wrong))
        .hasMessage("finishWith: x (expected a List)");
    assertThatThrownBy(() -> parallel.findFirst(one, wrong))
        .hasMessage("finishWith: x (expected an Optional)");
    assertThatThrownBy(() -> parallel.anyMatch(one, n -> CurrentJob.finishWith(null)))
        .hasMessage("finishWith: null (expected a Boolean)");
    assertThat(parallel.map(one, n -> CurrentJob.finishWith(List.of()))).isEmpty();
    assertThat(parallel.map(one, n -> CurrentJob.finishWith(null))).isNull();
  }

  @Test
  void maxDepthDoesNotLimitTheTreesOfAReduceOrASort() {
    try (WorkerPool shallow =
        WorkerPool.create(PoolConfig.builder().workers(2).maxDepth(1).build())) {
      Parallel on = Parallel.on(shallow);
      Integer[] values = new Random(1).ints(200_000, 0, 9).boxed().toArray(Integer[]::new);
      assertThat(on.<Integer>reduce(0, 1000, 1, (from, to) -> 1, Integer::sum)).isEqualTo(1000);
      assertThat(on.reduce(values, 0, Math::max)).isEqualTo(8);
      on.sort(values, null);
      assertThat(values).isSorted();
    }
  }

  @Test
  void aSortThatIsEndedEarlyLeavesItsArrayAndCallsTheComparatorNoMore() {
    Integer[] input = new Random(1).ints(131_072).boxed().toArray(Integer[]::new);
    Parallel serial = parallel.withMaxWorkers(1);
    AtomicInteger calls = new AtomicInteger();
    serial.sort(input.clone(), (a, b) -> after(calls::incrementAndGet, a.compareTo(b)));
    int all = calls.get();
    for (int answerAt : new int[] {100, all / 2, all - 50_000, all}) {
      Integer[] values = input.clone();
      calls.set(0);
      serial.sort(
          values,
          (a, b) ->
              calls.incrementAndGet() == answerAt && CurrentJob.finishWith(null)
                  ? 0
                  : a.compareTo(b));
      assertThat(Arrays.equals(values, input)).isTrue();
      assertThat(calls).hasValue(answerAt);
    }
  }

  @Test
  void aProxyThatWrapsTheStatisticsStillLeadsToItsPool() {
    PoolStats wrapped =
        Reflection.newProxy(
            PoolStats.class, (self, method, arguments) -> method.invoke(pool.stats(), arguments));
    WorkerPool proxy =
        Reflection.newProxy(
            WorkerPool.class,
            (self, method, arguments) ->
                method.getName().equals("stats") ? wrapped : method.invoke(pool, arguments));

    assertThat(Parallel.on(proxy).map(List.of(1), one -> Engine.current())).containsExactly(pool);
  }

  @Test
  void aProxyOfAPoolRunsPatternsOnThatPool() {
    WorkerPool proxy =
        Reflection.newProxy(
            WorkerPool.class, (self, method, arguments) -> method.invoke(pool, arguments));
    Parallel proxied = Parallel.on(proxy);
    long before = pool.stats().completedJobs();
    proxied.forEach(0, 10, i -> {});
    assertThat(pool.stats().completedJobs()).isEqualTo(before + 1);
  }

  @Test
  void endlessLoopsMakeWayForAShortJob() throws Exception {
    Set<Thread> busy = ConcurrentHashMap.newKeySet();
    Runnable endless =
        () ->
            parallel.forEachLong(
                0, Long.MAX_VALUE, Schedule.blocked(), i -> busy.add(Thread.currentThread()));
    Waits.Background<Throwable> first = Waits.inBackground(() -> catchThrowable(endless::run));
    Waits.Background<Throwable> second = Waits.inBackground(() -> catchThrowable(endless::run));
    Waits.until("they have every thread", () -> busy.size() == 5);

    assertThat(fib(10).on(pool).computeAsync().join()).isEqualTo(55);

    first.thread().interrupt();
    second.thread().interrupt();
    assertThat(first.get()).isInstanceOf(CancellationException.class);
  }

  static final class SmallHeap {
    static {
      Parallel.common().forEach(0, 2000, i -> fib(10).compute());
    }

    public static void main(String[] args) {
      Parallel parallel = Parallel.common();
      LongAdder count = new LongAdder();
      parallel.scope(
          scope ->
              IntStream.range(0, 10_000_000).forEach(i -> scope.spawn(() -> count.add(i & 1))));
      System.out.println(count.sumThenReset());
      parallel
          .pipeline(Stream.generate(() -> new byte[1000]).limit(1_000_000).iterator(), 16)
          .parallel(bytes -> bytes)
          .run(bytes -> count.add(bytes.length));
      System.out.println(count.sum());
    }
  }

  @Test
  void spawnsAndPipelinesRunInBoundedMemoryAndALoopInAStaticInitializer() throws Exception {
    assertThat(ChildJvm.run(SmallHeap.class, "-Xmx16m", "-Dcleave.workers=3"))
        .containsExactly("5000000", "1000000000");
  }

  @Test
  void aChainOfAMillionTasksDoesNotOverflow() {
    TaskGraph graph = parallel.graph();
    TaskGraph.Node<Integer> last = graph.add(() -> 0);
    for (int i = 0; i < 1_000_000; i++) {
      last = graph.add(last, n -> n + 1);
    }

    graph.run();

    assertThat(last.result()).isEqualTo(1_000_000);
  }
}
