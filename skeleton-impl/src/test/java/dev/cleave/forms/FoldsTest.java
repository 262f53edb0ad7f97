package dev.cleave.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.DivideAndConquer;
import dev.cleave.IndexRange;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.WorkerPool;
import dev.cleave.impl.pool.TestPools;
import dev.cleave.testing.Configs;
import dev.cleave.testing.FakeClock;
import dev.cleave.testing.Forms;
import dev.cleave.testing.OnEveryPolicy;
import dev.cleave.testing.Waits;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the folds promise on one machine, beyond the contract of every engine. */
class FoldsTest extends OnEveryPolicy {
  @Test
  void runSplitsEachRangeOnceAndTellsAfterWhere() throws Exception {
    Map<IndexRange, Integer> splits = new ConcurrentHashMap<>();
    int[] done = new int[20_000];
    Skeleton<IndexRange, Void> skeleton =
        Recursion.ofRanges(
                (from, to) -> {
                  int middle = ThreadLocalRandom.current().nextInt(from + 1, to);
                  assertThat(splits.put(new IndexRange(from, to), middle)).isNull();
                  return middle;
                },
                (from, to) -> to - from == 1)
            .run(
                (from, to) -> done[from] = 1,
                (from, middle, to) -> {
                  assertThat(splits.remove(new IndexRange(from, to))).isEqualTo(middle);
                  done[from] += done[middle];
                });
    for (Skeleton<IndexRange, Void> view : List.of(skeleton, Forms.listView(skeleton))) {
      assertThat(view.solve(new IndexRange(0, done.length), pool)).isNull();
      assertThat(done[0]).isEqualTo(done.length);
    }
  }

  @Test
  void aSinkThatIsKeptOrHandedToAnotherThreadIsRefused() {
    AtomicReference<Consumer<Integer>> kept = new AtomicReference<>();
    Recursion<Integer> keeps =
        Recursion.of(
            (n, out) -> {
              Consumer<Integer> earlier = kept.getAndSet(out);
              (n < 0 && earlier != null ? earlier : out).accept(n - 1);
            });
    Recursion<Integer> handsOver =
        Recursion.of(
            (n, out) ->
                CompletableFuture.runAsync(() -> out.accept(1), task -> new Thread(task).start())
                    .exceptionally(swallowed -> null)
                    .join());
    for (boolean search : new boolean[] {false, true}) {
      assertThatThrownBy(() -> skeletonOf(keeps, search).solve(100, pool))
          .isInstanceOf(SkeletonException.class)
          .hasMessageMatching("a sink was (kept|used from another).*");
      assertThatThrownBy(() -> kept.get().accept(1))
          .isInstanceOf(SkeletonException.class)
          .hasMessageStartingWith("a sink was");
      assertThatThrownBy(() -> skeletonOf(handsOver, search).solve(0, pool))
          .isInstanceOf(SkeletonException.class)
          .hasMessageContaining("another thread");
    }
    assertThatThrownBy(() -> Forms.listView(skeletonOf(handsOver, false)).solve(0, pool))
        .hasMessageContaining("another thread");
  }

  private static Skeleton<Integer, ?> skeletonOf(Recursion<Integer> tree, boolean search) {
    return search ? tree.findAny(n -> false) : tree.foldLong(n -> 1, Long::sum);
  }

  @Test
  void aHotKernelRefusesItsParentsSink() {
    record Node(int depth, Consumer<Node> parents) {}
    AtomicBoolean misuse = new AtomicBoolean();
    Skeleton<Node, Long> count =
        Recursion.<Node>of(
                (node, out) -> {
                  out.accept(new Node(node.depth + 1, out));
                  (misuse.get() && node.depth == 14 ? node.parents : out)
                      .accept(new Node(node.depth + 1, out));
                },
                node -> node.depth == 16)
            .foldLong(node -> 1, Long::sum);
    try (WorkerPool timeless = TestPools.withClock(config, new FakeClock())) {
      assertThat(count.solve(new Node(0, null), timeless)).isEqualTo((1 << 17) - 1);
      misuse.set(true);
      assertThatThrownBy(() -> count.solve(new Node(0, null), timeless))
          .hasMessageStartingWith("a sink was");
    }
  }

  @Test
  void afterACancelEachWorkerStartsAtMostTheLambdaThatItHadReached() {
    LongAdder started = new LongAdder();
    AtomicBoolean cancelled = new AtomicBoolean();
    AtomicLong late = new AtomicLong();
    LongSupplier leaf =
        () -> {
          started.increment();
          return cancelled.get() ? late.incrementAndGet() : 0;
        };
    List<DivideAndConquer<?, ?>> jobs =
        List.of(
            new DivideAndConquer<>(
                Forms.binary(60).foldLong(n -> leaf.getAsLong(), n -> 0, Long::sum), 0),
            new DivideAndConquer<>(
                Recursion.ofLongs(n -> n - 1, n -> n - 1, n -> n == 0)
                    .foldLong(n -> leaf.getAsLong(), Long::sum),
                60L),
            new DivideAndConquer<>(
                Recursion.halving(1)
                    .run((from, to) -> assertThat(leaf.getAsLong()).isNotNegative()),
                new IndexRange(Integer.MIN_VALUE, Integer.MAX_VALUE)),
            new DivideAndConquer<>(Forms.binary(60).findFirst(n -> leaf.getAsLong() < 0), 0),
            new DivideAndConquer<>(
                Forms.numbered(60).foldLong(n -> leaf.getAsLong(), n -> 0, Long::sum).memoized(),
                1L));
    for (DivideAndConquer<?, ?> job : jobs) {
      cancelled.set(false);
      started.reset();
      late.set(0);
      job.on(pool).computeAsync();
      Waits.until("the budgets have grown", () -> started.sum() > 30_000);
      job.cancel();
      cancelled.set(true);
      assertThatThrownBy(job::getResult).isInstanceOf(CancellationException.class);
      assertThat(late.get()).isLessThanOrEqualTo(WORKERS);
    }
  }

  @Test
  void slowLeavesOfEveryFormSpreadOverEveryWorker() {
    AtomicReference<CountDownLatch> all = new AtomicReference<>();
    LongSupplier meet =
        () -> {
          Waits.meet(all.get());
          return 1;
        };
    Recursion<Integer> flat =
        Recursion.of(
            (n, out) -> IntStream.rangeClosed(1, WORKERS).forEach(out::accept), n -> n > 0);
    List<DivideAndConquer<?, ?>> jobs =
        List.of(
            new DivideAndConquer<>(flat.foldLong(n -> meet.getAsLong(), n -> 0, Long::sum), 0),
            new DivideAndConquer<>(
                flat.foldLong(n -> meet.getAsLong(), n -> 0, Long::sum).memoized(), 0),
            new DivideAndConquer<>(flat.findFirst(n -> n > 0 && meet.getAsLong() < 0), 0),
            new DivideAndConquer<>(
                Recursion.halving(1)
                    .run((from, to) -> assertThat(meet.getAsLong()).isNotNegative()),
                new IndexRange(0, WORKERS)));
    for (DivideAndConquer<?, ?> job : jobs) {
      all.set(new CountDownLatch(WORKERS));
      job.on(pool).compute();
      assertThat(job.getStats().steals()).isGreaterThanOrEqualTo(WORKERS - 1);
    }
  }

  @Test
  void everyFormAllowsExactlyMaxDepth() {
    Recursion<Integer> chain = Recursion.of((n, out) -> out.accept(n - 1), n -> n == 0);
    Skeleton<Integer, Long> count = chain.foldLong(n -> 1, Long::sum);
    for (int maxDepth : new int[] {1, 50, 500}) {
      try (WorkerPool shallow =
          WorkerPool.create(Configs.like(config).maxDepth(maxDepth).build())) {
        for (Skeleton<Integer, ?> skeleton :
            List.of(count, count.memoized(), chain.findFirst(n -> n == 0))) {
          assertThat((Object) skeleton.solve(maxDepth, shallow))
              .isIn(maxDepth + 1L, Optional.of(0));
          assertThatThrownBy(() -> skeleton.solve(maxDepth + 1, shallow))
              .hasMessageContaining("maxDepth (" + maxDepth + ")");
        }
      }
    }
  }
}
