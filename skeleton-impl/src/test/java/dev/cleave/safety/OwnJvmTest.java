package dev.cleave.safety;

import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.PoolConfig;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.SpawnPolicy;
import dev.cleave.Threshold;
import dev.cleave.WorkerPool;
import dev.cleave.testing.ChildJvm;
import dev.cleave.testing.Configs;
import dev.cleave.testing.Exhaustive;
import dev.cleave.testing.Hoard;
import dev.cleave.testing.Skeletons;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** What needs a heap, or an exit, of its own. Each main prints a line per configuration. */
@Timeout(300)
class OwnJvmTest {
  private static final int VALUES = Configs.eachValue(3).size();
  private static final int PAIRS = Configs.eachPair(3).size();

  static final class SmallHeap {
    public static void main(String[] args) {
      for (PoolConfig config : Configs.eachValue(3)) {
        // Even the smaller tree has 2.7 million nodes, which 32 MB could not hold as tasks.
        boolean large = config.spawn() == SpawnPolicy.ADAPTIVE || Boolean.getBoolean("heap.eager");
        try (WorkerPool pool = WorkerPool.create(config)) {
          System.out.println(
              fib(large ? 38 : 30).on(pool).compute() == (large ? 39_088_169 : 832_040));
        }
      }
    }
  }

  @Test
  void memoryDoesNotGrowWithTheTree() throws Exception {
    assertThat(
            ChildJvm.run(
                SmallHeap.class, "-Xmx32m", "-Dheap.eager=" + Boolean.getBoolean("heap.eager")))
        .hasSize(VALUES)
        .containsOnly("true");
  }

  static final class Runaway {
    public static void main(String[] args) {
      for (PoolConfig config : Configs.eachValue(8)) {
        try (WorkerPool pool = WorkerPool.create(config)) {
          try {
            new DivideAndConquer<Integer, Long>(
                    n -> List.of(n, n), Skeletons::sum, n -> 1L, n -> false, 1)
                .on(pool)
                .compute();
          } catch (SkeletonException e) {
            System.out.println(
                e.getMessage().contains("maxDepth (2000000)") + " " + fib(10).on(pool).compute());
          }
        }
      }
    }
  }

  @Test
  void aDivideThatNeverShrinksStopsAtMaxDepthInOneGigabyte() throws Exception {
    assertThat(ChildJvm.run(Runaway.class, "-Xmx1g")).hasSize(VALUES).containsOnly("true 55");
  }

  static final class OtherRunaways {
    public static void main(String[] args) {
      AtomicInteger keys = new AtomicInteger();
      Recursion.Children<Integer> twoNew =
          (n, out) -> List.of(keys.incrementAndGet(), keys.incrementAndGet()).forEach(out);
      for (Skeleton<Integer, ?> endless :
          List.of(
              Recursion.of(twoNew).foldLong(n -> 1, Long::sum).memoized(),
              Recursion.of(twoNew).findAll(n -> false),
              Recursion.of(twoNew, Threshold.auto(n -> 1, 0))
                  .withBase((n, out) -> {})
                  .minimize(n -> false, n -> 0, n -> 0))) {
        try (WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(8).build())) {
          endless.solve(0, pool);
        } catch (SkeletonException e) {
          System.out.println(e.getMessage().contains("maxDepth (2000000)"));
        }
      }
    }
  }

  @Test
  @EnabledIfSystemProperty(named = Exhaustive.PROPERTY, matches = "true")
  void soDoAMemoizedOneAndASearch() throws Exception {
    assertThat(ChildJvm.run(OtherRunaways.class, "-Xmx1500m"))
        .containsExactly("true", "true", "true");
  }

  static final class FullHeap {
    private static final Hoard HOARD = new Hoard();

    private static long fillHeap() {
      throw HOARD.fill();
    }

    public static void main(String[] args) {
      Random random = new Random(1);
      for (PoolConfig config : Configs.eachPair(3)) {
        try (WorkerPool pool = WorkerPool.create(config)) {
          long culprit = random.nextInt(100_000);
          DivideAndConquer<?, Long> job =
              leaves(100_000, leaf -> leaf == culprit ? fillHeap() : 1L).on(pool);
          try {
            job.compute();
          } catch (OutOfMemoryError e) {
            HOARD.release();
            System.out.println("failed, then " + fib(20).on(pool).computeAsync().join());
          }
        }
      }
    }
  }

  @Test
  void aFullHeapFailsTheJobAndNotThePool() throws Exception {
    assertThat(ChildJvm.run(FullHeap.class, "-Xmx24m", Hoard.JVM_OPTION))
        .hasSize(PAIRS)
        .containsOnly("failed, then 6765");
  }

  static final class FullHeapWhileLearning {
    private static final Hoard HOARD = new Hoard();

    private static DivideAndConquer<Integer, Long> leavesOf(int depth, boolean fillsHeap) {
      return new DivideAndConquer<>(
          n -> {
            List<Integer> halves = List.of(n - 1, n - 1);
            if (fillsHeap) {
              OutOfMemoryError unused = HOARD.fill();
            }
            return halves;
          },
          r -> r.get(0) + r.get(1),
          n -> 1L << n,
          Threshold.auto(n -> n, 0),
          depth);
    }

    public static void main(String[] args) {
      try {
        leavesOf(10, /* fillsHeap= */ true).compute();
      } catch (OutOfMemoryError e) {
        HOARD.release();
        System.out.println("failed, then " + leavesOf(10, /* fillsHeap= */ false).compute());
      }
    }
  }

  @Test
  void aFullHeapInTheFirstLearningJobDoesNotSpoilTheNext() throws Exception {
    assertThat(ChildJvm.run(FullHeapWhileLearning.class, "-Xmx24m", Hoard.JVM_OPTION))
        .containsExactly("failed, then 1024");
  }

  static final class NeverCloses {
    public static void main(String[] args) {
      WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(4).build());
      leaves(Skeletons.ENDLESS, leaf -> 1L).on(pool).computeAsync();
      System.out.println(fib(20).on(pool).compute());
    }
  }

  @Test
  void aProgramExitsWithItsPoolOpenAndBusy() throws Exception {
    assertThat(ChildJvm.run(NeverCloses.class)).containsExactly("6765");
  }

  static final class Initializer {
    static {
      for (PoolConfig config : Configs.eachPair(3)) {
        try (WorkerPool pool = WorkerPool.create(config)) {
          long nested = job(pool).compute();
          System.out.println(nested + job(pool).computeAsync().join());
        }
      }
    }

    private static DivideAndConquer<Integer, Long> job(WorkerPool pool) {
      return new DivideAndConquer<Integer, Long>(
              n -> List.of(n - 1, n - 1),
              r -> r.get(0) + r.get(1),
              n -> slowLeaves(pool),
              n -> n == 0,
              2)
          .on(pool);
    }

    private static long slowLeaves(WorkerPool pool) {
      return leaves(
              2,
              leaf -> {
                Thread.sleep(1); // Long enough for any other worker to join in, and hang.
                return 1L;
              })
          .on(pool)
          .compute();
    }
  }

  static final class Initializes {
    public static void main(String[] args) throws ClassNotFoundException {
      // The nested job's lambda classes are then known already, and it must inherit its restraint.
      leaves(2, leaf -> 1L).compute();
      Class.forName(Initializer.class.getName());
    }
  }

  @Test
  void aStaticInitializerCanComputeWithItsOwnLambdas() throws Exception {
    assertThat(ChildJvm.run(Initializes.class)).hasSize(PAIRS).containsOnly("16");
  }

  static final class SizeInInitializer {
    static {
      Skeleton<Integer, Long> halving = InitializesASize.halving(SizeInInitializer::slowSize);
      System.out.println(halving.solve(4));
    }

    private static double slowSize(int depth) throws InterruptedException {
      Thread.sleep(1); // As above.
      return depth;
    }
  }

  static final class InitializesASize {
    static Skeleton<Integer, Long> halving(Threshold.Size<Integer> size) {
      return Skeleton.<Integer, Long>builder()
          .divide(n -> List.of(n - 1, n - 1))
          .combine(r -> r.get(0) + r.get(1))
          .base(n -> 1L << n)
          .threshold(Threshold.auto(size, 0))
          .build();
    }

    public static void main(String[] args) throws ClassNotFoundException {
      halving(n -> n).solve(4); // So that the size is the only lambda that is new.
      Class.forName(SizeInInitializer.class.getName());
    }
  }

  @Test
  void aStaticInitializerCanGiveALearntThresholdItsSize() throws Exception {
    assertThat(ChildJvm.run(InitializesASize.class, "-Dcleave.workers=3")).containsExactly("16");
  }

  @Test
  void theSequentialEngineSolvesAMillionLevels() throws Exception {
    DepthTest.assertSolvesAMillionLevelsOnASmallStack(Engine.sequential());
  }
}
