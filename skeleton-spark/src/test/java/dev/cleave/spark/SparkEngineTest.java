package dev.cleave.spark;

import static dev.cleave.testing.ClassPaths.locationOf;
import static dev.cleave.testing.Skeletons.ENDLESS;
import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import dev.cleave.CurrentJob;
import dev.cleave.DeadlineException;
import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.PoolConfig;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.WorkerPool;
import dev.cleave.contract.EngineContract;
import dev.cleave.samples.Uts;
import dev.cleave.spark.internal.EmbeddedSpark;
import dev.cleave.testing.Exhaustive;
import dev.cleave.testing.Forms;
import dev.cleave.testing.RandomTree;
import dev.cleave.testing.Scores;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Waits;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** On embedded Spark, whose executor shares this class's static fields. It may retry a task. */
class SparkEngineTest extends EngineContract {
  @AutoClose
  private static final EmbeddedSpark SPARK =
      new EmbeddedSpark("local[6,4]", Map.of("spark.task.cpus", "2"));

  private static final AtomicInteger COUNT = new AtomicInteger();
  private static final Set<String> SEEN = ConcurrentHashMap.newKeySet();

  // So short that most jobs hand work back.
  @Override
  protected Engine engine() {
    return SparkEngine.of(SPARK.context()).withTimeSlice(Duration.ofMillis(5));
  }

  @BeforeEach
  void reset() {
    COUNT.set(0);
    SEEN.clear();
  }

  @Test
  void runsBesideSparksGuava() {
    assertThat(locationOf(ImmutableList.class).getPath())
        .contains(System.getProperty("spark.guava.version"));
  }

  @Test
  void keepsTheOrderAndTheCountsThroughManyHandBacks() throws Exception {
    RandomTree tree = new RandomTree(5, 2_000_000);
    DivideAndConquer<RandomTree, Long> job =
        new DivideAndConquer<>(RandomTree.HASH, tree).on(engine());

    assertThat(job.compute()).isEqualTo(Skeletons.recurse(RandomTree.HASH, tree));
    assertThat(job.getStats().leaves() + job.getStats().divides()).isEqualTo(2_000_000);
  }

  // The counts are those of the UTS benchmark's sample_trees.sh (Olivier et al.).
  @Test
  void searchesALopsidedTreeAndReportsProgress() {
    List<Double> estimates = new CopyOnWriteArrayList<>();

    assertThat(
            new DivideAndConquer<>(Uts.skeleton(), Uts.Tree.T3.root())
                .on(engine())
                .onProgress(estimates::add)
                .compute())
        .isEqualTo(new Uts.Counts(4_112_897, 3_599_034, 1_572));
    assertThat(estimates).isSorted().containsOnlyOnce(1.0).endsWith(1.0).hasSizeGreaterThan(1);
  }

  @Test
  void aFoldRunsOnItsOwnKernelThroughManyHandBacks() throws Exception {
    for (Forms.Case<?, ?> fold : Forms.folds(5, Exhaustive.choose(250_000, 1_000_000))) {
      assertThat((Object) fold.job().on(engine()).compute())
          .as(fold.name())
          .isEqualTo(fold.plain().call());
    }
    Forms.binary(12)
        .foldLong(
            n -> SEEN.add(new Throwable().getStackTrace()[1].getClassName()) ? 1 : 0,
            n -> 0,
            Long::sum)
        .solve(0, engine());
    assertThat(SEEN).isNotEmpty().allMatch(caller -> caller.startsWith("dev.cleave.impl.kernel."));
  }

  @Test
  void aSearchKeepsItsOrderThroughManyHandBacks() {
    Scores.assertSearchesEqualSerialOnes(
        new RandomTree(9, Exhaustive.choose(75_000, 300_000)), engine());
  }

  @Test
  void aShareThatABoundMakesUselessIsDropped() {
    // Problem 1 is a solution that no other can beat. It waits until problem 2 is stuck elsewhere.
    Recursion<Integer> tree =
        Recursion.of(
            (n, out) -> {
              Thread.sleep(100); // Longer than a slice, so that the children are handed back.
              List.of(1, 2).forEach(out);
            },
            n -> n > 0);
    Skeleton<Integer, Optional<Integer>> best =
        tree.maximize(
            n -> {
              if (n == 1) {
                Waits.until("the other has begun", () -> COUNT.get() > 0);
              } else if (n == 2) {
                COUNT.incrementAndGet();
                Waits.untilStopped();
              }
              return n > 0;
            },
            n -> 5,
            n -> 5);
    assertThat(best.solve(0, engine())).contains(1);
  }

  @Test
  void aStopInsideALongSliceKeepsWhatTheBaseHadOffered() {
    Recursion<Integer> tree =
        Recursion.<Integer>of((n, out) -> {}, n -> true)
            .withBase(
                (n, out) -> {
                  List.of(9, 7).forEach(out::offer);
                  COUNT.incrementAndGet();
                  Waits.until("no more is wanted", () -> !out.wantsMore());
                });
    List<Integer> heard = new CopyOnWriteArrayList<>();
    DivideAndConquer<Integer, ?> job =
        new DivideAndConquer<>(tree.minimize(n -> true, n -> n, n -> 0), 0)
            .on(SparkEngine.of(SPARK.context()).withTimeSlice(Duration.ofHours(1)))
            .onImprovement(better -> heard.add(better.solution()));
    job.computeAsync();
    Waits.until("the base has offered", () -> COUNT.get() > 0);

    job.cancel();

    assertThatThrownBy(job::getResult).isInstanceOf(CancellationException.class);
    assertThat(job.getBestSoFar().orElseThrow().value()).isEqualTo(7);
    assertThat(heard).containsExactly(7);
  }

  @Test
  void aBaseWithNoEndDoesNotKeepItsTasksFinishedProblemsWaiting() {
    Recursion<Integer> tree =
        Recursion.<Integer>of(
                (n, out) -> {
                  Thread.sleep(100); // Longer than a slice, so that the children are handed back.
                  IntStream.range(0, 40).forEach(out::accept);
                },
                n -> n >= 0)
            .withBase(
                (n, out) -> {
                  out.offer(n);
                  while (n > 8 && out.wantsMore()) {
                    LockSupport.parkNanos(1_000_000);
                  }
                });
    Engine engine = SparkEngine.of(SPARK.context()).withTimeSlice(Duration.ofMillis(80));

    assertThat(tree.findAll(n -> n == 0 || n == 7 || n == 8, 3).solve(-1, engine))
        .containsExactly(0, 7, 8);
  }

  @Test
  void aLambdaOnTheDriverStartsItsJobsOnTheCommonPool() {
    Skeleton<Object, Object> skeleton =
        pairs()
            .combine(
                results ->
                    List.of(
                        Engine.current() == WorkerPool.common(),
                        fib(15).on(Engine.current()).compute()))
            .build();

    assertThat(skeleton.solve("root", engine())).isEqualTo(List.of(true, 610L));
  }

  @Test
  void maxWorkersCapsTheTasksAtOnce() {
    DivideAndConquer<Integer, Long> job =
        new DivideAndConquer<>(
            n -> n > 6 ? List.of(n - 1) : List.of(n - 1, n - 1),
            Skeletons::sum,
            n -> {
              SEEN.add("task " + TaskContext.get().partitionId());
              Thread.sleep(5); // Longer than a slice.
              return 1L;
            },
            n -> n == 0,
            1000);

    assertThat(job.on(engine()).maxWorkers(1).compute()).isEqualTo(64);
    assertThat(SEEN).containsExactly("task 0");
  }

  @Test
  void reachesALeftLeafOfAnEndlessTreeThroughManySlices() {
    DivideAndConquer<?, Long> job =
        leaves(
            ENDLESS,
            leaf -> {
              Thread.sleep(1); // So that the answer is several slices away.
              return leaf == 40 && CurrentJob.finishWith(leaf) ? 0L : 1L;
            });

    assertThat(job.on(engine()).compute()).isEqualTo(40);
  }

  @Test
  void aTaskUsesOnlyTheCoresThatItWasGiven() {
    leaves(
            200,
            leaf -> {
              assertThat(COUNT.incrementAndGet()).isLessThanOrEqualTo(6);
              Thread.sleep(1); // Lets any surplus worker in.
              return (long) COUNT.decrementAndGet();
            })
        .on(engine())
        .compute();
  }

  @Test
  void doesNotRetryALambdasException() {
    assertThatThrownBy(
            leaves(100, leaf -> leaf == 7 ? 1L / (COUNT.incrementAndGet() / 1000) : 1L).on(engine())
                ::compute)
        .isExactlyInstanceOf(ArithmeticException.class)
        .hasMessage("/ by zero");
    assertThat(COUNT).hasValue(1);
  }

  @Test
  void cancelEndsTheSparkJobsAndWaitsForTheirLambdas() {
    DivideAndConquer<?, Long> job =
        leaves(
            64,
            leaf -> {
              COUNT.incrementAndGet();
              Waits.untilStopped();
              return (long) COUNT.decrementAndGet();
            });
    // A slice that ended would hand leaves back before every core had one.
    job.on(SparkEngine.of(SPARK.context()).withTimeSlice(Duration.ofHours(1))).computeAsync();
    Waits.until("every core is in a leaf", () -> COUNT.get() == 6);

    assertThat(job.computeAsync().cancel(false)).isTrue();

    assertThatThrownBy(job::getResult).isInstanceOf(CancellationException.class);
    assertThat(COUNT).hasValue(0);
    Waits.until(
        "Spark has no job", () -> SPARK.context().statusTracker().getActiveJobIds().length == 0);
    assertThat(fib(10).on(engine()).compute()).isEqualTo(55);
  }

  @Test
  void endingTheFutureStopsTheJobBeforeACallbackRuns() {
    List<Consumer<CompletableFuture<Long>>> ways =
        List.of(
            future -> future.cancel(false),
            future -> future.complete(0L),
            future -> future.completeExceptionally(new IllegalStateException("unwanted")));
    for (Consumer<CompletableFuture<Long>> way : ways) {
      DivideAndConquer<?, Long> job = leaves(ENDLESS, leaf -> 1L).on(engine());
      CompletableFuture<Boolean> wasRunning =
          job.computeAsync().handle((result, failure) -> job.cancel());

      way.accept(job.computeAsync());

      assertThat(wasRunning.join()).isFalse();
      assertThatThrownBy(job::getResult).isInstanceOf(CancellationException.class);
    }
  }

  @Test
  void theFutureThrowsADeadlineUnwrapped() {
    DivideAndConquer<?, Long> job = leaves(ENDLESS, leaf -> 1L).timeout(Duration.ofMillis(10));
    CompletableFuture<Long> future = job.on(engine()).computeAsync();

    assertThatThrownBy(future::join).isInstanceOf(DeadlineException.class);
    assertThatThrownBy(future::get).isInstanceOf(DeadlineException.class);
    assertThatThrownBy(() -> future.get(1, TimeUnit.DAYS)).isInstanceOf(DeadlineException.class);
    assertThatThrownBy(() -> future.getNow(0L)).isInstanceOf(DeadlineException.class);
    assertThatThrownBy(future.copy()::join).hasCauseInstanceOf(DeadlineException.class);
    assertThatThrownBy(job::getResult).isInstanceOf(DeadlineException.class);
  }

  @Test
  void interruptingATaskThatWaitsOnTheFutureLeavesTheJobAlone() {
    DivideAndConquer<?, Long> job =
        leaves(
            1,
            leaf -> {
              COUNT.incrementAndGet();
              Waits.until("the waiter has left", () -> SEEN.contains("left"));
              return 1L;
            });
    job.on(engine());
    try (WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(1).build())) {
      Future<Long> waiter = pool.executorService().submit(() -> job.computeAsync().get());
      Waits.until("the leaf runs", () -> COUNT.get() > 0);
      waiter.cancel(true);
    }
    SEEN.add("left");

    assertThat(job.getResult()).isEqualTo(1);
  }

  @Test
  void aFailureThatAStopOvertakesIsStillToBeSeen() {
    DivideAndConquer<Object, Object> job =
        new DivideAndConquer<>(
            pairs()
                .divide(
                    root -> {
                      COUNT.incrementAndGet();
                      Waits.untilStopped();
                      throw new ArithmeticException("later");
                    })
                .build(),
            "root");
    job.on(engine()).computeAsync();
    Waits.until("divide runs", () -> COUNT.get() > 0);

    job.cancel();

    assertThatThrownBy(job::getResult)
        .isInstanceOf(CancellationException.class)
        .hasStackTraceContaining("ArithmeticException: later");
  }

  @Test
  void cancellingAnEnclosingJobStopsIt() {
    Engine spark = engine();
    DivideAndConquer<?, Long> outer =
        leaves(
            1,
            leaf -> leaves(ENDLESS, inner -> (long) COUNT.incrementAndGet()).on(spark).compute());
    outer.computeAsync();
    Waits.until("it runs", () -> COUNT.get() > 0);

    outer.cancel();

    assertThatThrownBy(outer::getResult).isInstanceOf(CancellationException.class);
  }

  private static final class CountsItsCopies implements Serializable {
    private void writeObject(ObjectOutputStream out) {
      COUNT.incrementAndGet();
    }
  }

  @Test
  void shipsTheSkeletonOnce() {
    Object captured = new CountsItsCopies();

    assertThat(leaves(1 << 22, leaf -> leaf.equals(captured) ? 0L : 1L).on(engine()).compute())
        .isEqualTo(1 << 22);
    assertThat(COUNT).hasValue(1);
  }

  private static Skeleton.Builder<Object, Object> pairs() {
    return Skeleton.builder()
        .divide(root -> List.of(1, 2))
        .combine(results -> "done")
        .base(n -> n)
        .threshold(n -> !n.equals("root"));
  }

  @Test
  void namesWhatCannotBeSerializedAndItsClass() {
    Optional<String> local = Optional.of("here");

    assertRefused(pairs().divide(root -> List.of(local.get())), "divide");
    assertRefused(pairs().combine(results -> local.get()), "combine");
    assertRefused(pairs().base(n -> local.get()), "base");
    assertRefused(pairs().threshold(n -> local.isEmpty()), "threshold");
    assertRefused(pairs().divide(root -> List.of(Optional.empty())), "a problem");
    assertRefused(pairs().base(Optional::of), "a result");
  }

  private void assertRefused(Skeleton.Builder<Object, Object> skeleton, String what) {
    assertThatThrownBy(new DivideAndConquer<>(skeleton.build(), "root").on(engine())::compute)
        .isInstanceOf(SkeletonException.class)
        .hasMessage(what + " cannot travel on Spark: java.util.Optional is not Serializable");
  }

  private static final class Rooted extends RuntimeException {
    @SuppressWarnings("unused")
    private final Object anchor = new Object();
  }

  @Test
  void describesAnExceptionThatCannotBeSerialized() {
    Skeleton.Builder<Object, Object> throwing =
        pairs()
            .base(
                n -> {
                  throw new Rooted();
                });

    assertThatThrownBy(new DivideAndConquer<>(throwing.build(), "root").on(engine())::compute)
        .isInstanceOf(SkeletonException.class)
        .hasMessageContaining(Rooted.class.getName());
  }
}
