package dev.cleave.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.IndexRange;
import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.SpawnPolicy;
import dev.cleave.WorkerPool;
import dev.cleave.impl.pool.TestPools;
import dev.cleave.testing.ChildJvm;
import dev.cleave.testing.Exhaustive;
import dev.cleave.testing.Forms;
import dev.cleave.testing.Waits;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Trees that are very deep, wide or large. Quadratic time would run into the tests' timeout. */
@Timeout(300)
class ScaleTest {
  private static final int MILLION = 1_000_000;

  static List<PoolConfig> configs() {
    PoolConfig three = PoolConfig.builder().workers(3).build();
    return Exhaustive.choose(
        List.of(three),
        List.of(
            PoolConfig.builder().workers(1).build(),
            three,
            PoolConfig.builder()
                .workers(3)
                .spawn(SpawnPolicy.EAGER)
                .queue(QueueStrategy.SHARED)
                .build()));
  }

  @ParameterizedTest
  @MethodSource("configs")
  void everyFormSolvesAMillionLevelsOnASmallStack(PoolConfig config) throws Exception {
    Recursion<Integer> chain =
        Recursion.of((n, out) -> Stream.of(n - 1, 0).forEach(out), n -> n == 0);
    Skeleton<Integer, Long> leaves = chain.foldLong(n -> 1, n -> 0, Long::sum);
    try (WorkerPool pool = WorkerPool.create(config)) {
      List<Callable<Long>> jobs =
          List.of(
              () -> leaves.solve(MILLION, pool),
              () -> leaves.memoized().solve(MILLION, pool),
              () -> (long) chain.findAll(n -> n == 0).solve(MILLION, pool).size(),
              () ->
                  MILLION
                      + (long)
                          chain
                              .maximize(n -> n > 0, n -> -n, n -> 0)
                              .solve(MILLION, pool)
                              .orElseThrow(),
              () ->
                  Recursion.ofLongs(n -> 0, n -> n - 1, n -> n == 0)
                      .foldLong(n -> 1, Long::sum)
                      .solve((long) MILLION, pool),
              () ->
                  Recursion.ofRanges((from, to) -> to - 1, (from, to) -> to - from == 1)
                      .foldLong((from, to) -> 1, Long::sum)
                      .solve(new IndexRange(-1, MILLION), pool));
      for (Callable<Long> job : jobs) {
        assertThat(Waits.inBackground(256 * 1024, job).get()).isEqualTo(MILLION + 1);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("configs")
  void aNodeMayHaveMillionsOfChildren(PoolConfig config) {
    Recursion<Integer> wide =
        Recursion.of(
            (root, out) -> IntStream.rangeClosed(1, 2 * MILLION).forEach(out::accept), n -> n > 0);
    try (WorkerPool pool = WorkerPool.create(config)) {
      assertThat(wide.foldLong(n -> n, (last, n) -> n == last + 1 ? n : -1).solve(0, pool))
          .isEqualTo(2 * MILLION);
      assertThat(wide.foldLong(n -> 1, Long::sum).memoized(n -> Math.min(n, 9)).solve(0, pool))
          .isEqualTo(2 * MILLION + 1);
      assertThat(wide.maximize(n -> true, n -> n, n -> Double.POSITIVE_INFINITY).solve(0, pool))
          .contains(2 * MILLION);
      assertThat(wide.findAll(n -> n > 0).solve(0, pool))
          .isEqualTo(IntStream.rangeClosed(1, 2 * MILLION).boxed().toList());
      assertThat(wide.findAll(n -> n > 0, MILLION).solve(0, pool))
          .hasSize(MILLION)
          .endsWith(MILLION);
    }
  }

  @Test
  void moreLevelsOfEndlessChildrenThanTheStackHoldsAreReported() throws Exception {
    Recursion<Integer> endless =
        Recursion.ofOrdered(
            (depth, out) -> {
              while (out.offer(depth + 1)) {}
            });

    Throwable thrown =
        Waits.inBackground(
                256 * 1024,
                () ->
                    catchThrowable(
                        () -> endless.findFirst(depth -> false).solve(0, Engine.sequential())))
            .get();

    assertThat(thrown).isInstanceOf(SkeletonException.class).hasMessageContaining("larger stack");
  }

  static final class SmallHeap {
    public static void main(String[] args) {
      configs()
          .forEach(
              config -> {
                try (WorkerPool pool = WorkerPool.create(config)) {
                  // Neither tree would fit as tasks or joins.
                  int depth = config.spawn() == SpawnPolicy.EAGER ? 20 : 24;
                  System.out.println(
                      Forms.binary(depth).foldLong(n -> 1, n -> 0, Long::sum).solve(0, pool)
                          == 1 << depth);
                  System.out.println(
                      Forms.binary(depth).findFirst(n -> false).solve(0, pool).isEmpty());
                }
              });
    }
  }

  @Test
  void memoryDoesNotGrowWithTheTree() throws Exception {
    assertThat(ChildJvm.run(SmallHeap.class, "-Xmx16m"))
        .hasSize(2 * configs().size())
        .containsOnly("true");
  }

  /**
   * With no escape analysis, so that no allocation is spared by luck, and a clock by which nothing
   * is slow.
   */
  static final class Allocation {
    private record Link(long value, Link left, Link right) {}

    private static Link linked(int depth) {
      return depth == 0 ? null : new Link(1000, linked(depth - 1), linked(depth - 1));
    }

    public static void main(String[] args) {
      int[] values = new int[1 << 19];
      Arrays.fill(values, 1000);
      Recursion<Link> links =
          Recursion.of(
              (node, out) -> {
                if (node.left != null) {
                  out.accept(node.left);
                  out.accept(node.right);
                }
              });
      Link root = linked(20);
      print(
          Recursion.ofLongs(n -> n - 1, n -> n - 2, n -> n < 2).foldLong(n -> n + 1000, Long::sum),
          28L);
      print(
          Recursion.halving(1).foldDouble((from, to) -> values[from], Double::sum),
          new IndexRange(0, values.length));
      print(
          Recursion.halving(1).run((from, to) -> values[from]++), new IndexRange(0, values.length));
      print(links.foldLong(Link::value, Long::sum), root);
      print(links.findFirst(node -> node.value < 0), root);
    }

    private static <P> void print(Skeleton<P, ?> skeleton, P problem) {
      com.sun.management.ThreadMXBean threads =
          (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
      try (WorkerPool pool =
          TestPools.withClock(PoolConfig.builder().workers(1).build(), () -> 0)) {
        skeleton.solve(problem, pool);
        long before = threads.getCurrentThreadAllocatedBytes();
        DivideAndConquer<P, ?> job = new DivideAndConquer<>(skeleton, problem).on(pool);
        job.compute();
        long bytes = threads.getCurrentThreadAllocatedBytes() - before;
        System.out.println(
            (double) bytes / (double) (job.getStats().leaves() + job.getStats().divides()));
      }
    }
  }

  @Test
  void aNodeAllocatesUnderOneByte() throws Exception {
    assertThat(ChildJvm.run(Allocation.class, "-XX:-DoEscapeAnalysis"))
        .hasSize(5)
        .allSatisfy(bytes -> assertThat(Double.valueOf(bytes)).isLessThan(0.1));
  }
}
