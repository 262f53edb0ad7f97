package dev.cleave.safety;

import static com.google.common.base.Preconditions.checkState;
import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.common.collect.ImmutableMap;
import dev.cleave.CurrentJob;
import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.Fork;
import dev.cleave.IndexRange;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.Recursion;
import dev.cleave.Scope;
import dev.cleave.WorkerPool;
import dev.cleave.testing.ChildJvm;
import dev.cleave.testing.Exhaustive;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.StackEnd;
import dev.cleave.testing.Waits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Makes each call into the scheduler at every distance from the end of the stack, until it has long
 * stopped overflowing. What the JIT has compiled decides where it overflows, so each sweep has a
 * JVM of its own: interpreted, mixed, and with only the check for room compiled, at its smallest.
 */
@Timeout(300)
class OverflowTest {
  private static final int WORKERS = 2;

  /** The usual run has only the last JVM, whose frames are the largest beside the check's. */
  static List<String> jvms() {
    String smallestCheck =
        "-XX:-TieredCompilation -XX:CompileThreshold=100 -Xbatch -XX:CompileCommand=quiet"
            + " -XX:CompileCommand=compileonly,*StackRoom::*";
    return Exhaustive.choose(
        List.of(smallestCheck), List.of("-Xint", "-XX:+TieredCompilation", smallestCheck));
  }

  @ParameterizedTest
  @MethodSource("jvms")
  void everyJobEndsAndThePoolKeepsItsWorkers(String options) throws Exception {
    assertThat(
            ChildJvm.run(
                Sweep.class, (options + " -Xss256k -XX:MaxJavaStackTraceDepth=40").split(" ")))
        .containsExactlyElementsOf(Sweep.CALLS.keySet());
  }

  static final class Sweep {
    /** Makes one call through {@code deep}, which runs it near the end of the stack. */
    interface Call {
      void make(WorkerPool pool, Consumer<Runnable> deep);
    }

    static final Map<String, Call> CALLS =
        ImmutableMap.<String, Call>builder()
            .put("compute", (pool, deep) -> deep.accept(fib(12).on(pool)::compute))
            .put(
                "a failing job",
                (pool, deep) -> deep.accept(leaves(4, leaf -> 1 / leaf).on(pool)::compute))
            .put("a job that learns", (pool, deep) -> deep.accept(learning().on(pool)::compute))
            .put("computeAsync", (pool, deep) -> deep.accept(fib(5).on(pool)::computeAsync))
            .put(
                "a loop",
                (pool, deep) -> deep.accept(() -> Parallel.on(pool).forEach(0, 4, i -> {})))
            .put("getResult", (pool, deep) -> deep.accept(started(fib(12).on(pool))::getResult))
            .put("cancel", Sweep::cancel)
            .put(
                "finishWith",
                (pool, deep) ->
                    besideASleeper(pool, scope -> deep.accept(() -> CurrentJob.finishWith(null))))
            .put(
                "spawn beside a sleeper",
                (pool, deep) ->
                    besideASleeper(pool, scope -> deep.accept(() -> scope.spawn(() -> {}))))
            .put(
                "spawn that wakes the pool",
                (pool, deep) ->
                    Parallel.on(pool).scope(scope -> deep.accept(() -> scope.spawn(() -> {}))))
            .put(
                "invoke",
                (pool, deep) ->
                    besideASleeper(
                        pool,
                        scope -> deep.accept(() -> Parallel.on(pool).invoke(() -> {}, () -> {}))))
            .put("sync", Sweep::sync)
            .put(
                "a Fork job",
                (pool, deep) ->
                    deep.accept(
                        () ->
                            Fork.run(Parallel.on(pool), fork -> fork.forEach(0, 4, (f, i) -> {}))))
            .put(
                "a join that wakes the pool",
                (pool, deep) ->
                    Fork.run(
                        Parallel.on(pool), fork -> deep.accept(() -> fork.join(f -> {}, f -> {}))))
            .put("a join beside a sleeper", Sweep::joinBesideASleeper)
            .put("adding to a work pool", Sweep::addToAWorkPool)
            .put("barrier", Sweep::barrier)
            .buildOrThrow();

    private static DivideAndConquer<?, Long> learning() {
      return new DivideAndConquer<>(
          Recursion.halving().foldLong((from, to) -> to - from, Long::sum), new IndexRange(0, 500));
    }

    private static DivideAndConquer<?, Long> started(DivideAndConquer<?, Long> job) {
      job.computeAsync();
      return job;
    }

    private static void cancel(WorkerPool pool, Consumer<Runnable> deep) {
      DivideAndConquer<?, Long> job = started(leaves(Skeletons.ENDLESS, leaf -> 1L).on(pool));
      try {
        deep.accept(job::cancel);
      } finally {
        job.cancel();
      }
    }

    /** Runs {@code task} on a thief, while the scope's owner sleeps in its sync. */
    private static void besideASleeper(WorkerPool pool, Consumer<Scope> task) {
      Thread owner = Thread.currentThread();
      CountDownLatch stolen = new CountDownLatch(2);
      Parallel.on(pool)
          .scope(
              scope -> {
                scope.spawn(
                    () -> {
                      Waits.meet(stolen);
                      Waits.untilAsleep(owner);
                      task.accept(scope);
                    });
                Waits.meet(stolen);
              });
    }

    private static void joinBesideASleeper(WorkerPool pool, Consumer<Runnable> deep) {
      Thread owner = Thread.currentThread();
      CountDownLatch stolen = new CountDownLatch(2);
      Fork.VoidBranch<RuntimeException> onTheThief =
          fork -> {
            Waits.meet(stolen);
            Waits.untilAsleep(owner);
            deep.accept(() -> fork.forEach(0, 4, (f, i) -> checkState(i != 2)));
          };
      Fork.run(Parallel.on(pool), fork -> fork.join(f -> Waits.meet(stolen), onTheThief));
    }

    private static void sync(WorkerPool pool, Consumer<Runnable> deep) {
      Parallel.on(pool)
          .scope(
              scope -> {
                scope.spawn(() -> {});
                deep.accept(scope::sync);
              });
    }

    private static void addToAWorkPool(WorkerPool pool, Consumer<Runnable> deep) {
      Parallel.on(pool)
          .<Integer>workPool(
              List.of(1),
              (item, more) -> {
                if (item == 1) {
                  deep.accept(() -> IntStream.range(0, 20).forEach(i -> more.accept(0)));
                }
              });
    }

    private static void barrier(WorkerPool pool, Consumer<Runnable> deep) {
      Parallel.on(pool)
          .region(
              WORKERS,
              member -> {
                if (member.id() == 0) {
                  deep.accept(member::barrier);
                } else {
                  member.barrier();
                }
                member.barrier();
              });
    }

    public static void main(String[] args) throws Exception {
      for (Map.Entry<String, Call> call : CALLS.entrySet()) {
        for (boolean swallowed : new boolean[] {false, true}) {
          QueueStrategy queue = swallowed ? QueueStrategy.LOCKING : QueueStrategy.LOCK_FREE;
          WorkerPool pool =
              WorkerPool.create(PoolConfig.builder().workers(WORKERS).queue(queue).build());
          Waits.inBackground(() -> sweep(pool, call.getValue(), swallowed)).get();
        }
        System.out.println(call.getKey());
      }
    }

    private static Void sweep(WorkerPool pool, Call call, boolean swallowed) {
      // Once with room, since the test's own lambdas cannot be linked without it.
      var unused = catchThrowable(() -> call.make(pool, Runnable::run));
      AtomicInteger overflows = new AtomicInteger();
      for (int frames = 0, calm = 0; calm < 30; frames++) {
        int spare = frames;
        int before = overflows.get();
        Consumer<Runnable> deep =
            action -> {
              try {
                StackEnd.run(spare, action);
              } catch (StackOverflowError e) {
                overflows.incrementAndGet();
                if (!swallowed) {
                  throw e;
                }
              }
            };
        unused = catchThrowable(() -> call.make(pool, deep));
        calm = overflows.get() == before ? calm + 1 : 0;
        Waits.until("every job has ended", () -> pool.stats().runningJobs() == 0);
      }
      assertThat(overflows.get()).isPositive();
      CountDownLatch everyWorker = new CountDownLatch(WORKERS);
      leaves(
              WORKERS,
              leaf -> {
                Waits.meet(everyWorker);
                return 0L;
              })
          .on(pool)
          .computeAsync()
          .join();
      pool.close();
      return null;
    }
  }

  @Test
  void anOfferAtTheEndOfTheStackIsTakenWholeOrFailsTheJob() throws Exception {
    Set<Object> outcomes = new HashSet<>();
    // From the top down, so that no class is first initialised at the end of the stack.
    for (int frames = 1000; frames >= 0; frames -= 8) {
      int spare = frames;
      List<Integer> heard = new ArrayList<>();
      DivideAndConquer<Integer, ?> job =
          new DivideAndConquer<>(
                  Recursion.<Integer>of((n, out) -> {}, n -> true)
                      .withBase((n, out) -> StackEnd.run(spare, () -> out.offer(7)))
                      .maximize(n -> n > 1, n -> n, n -> 7),
                  0)
              .on(Engine.sequential())
              .onImprovement(better -> heard.add(better.solution()));

      Throwable thrown = Waits.inBackground(256 * 1024, () -> catchThrowable(job::compute)).get();

      outcomes.add(thrown == null ? heard : thrown.getClass());
    }
    assertThat(outcomes).containsOnly(List.of(7), StackOverflowError.class);
  }
}
