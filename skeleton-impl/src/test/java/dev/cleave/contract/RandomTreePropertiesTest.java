package dev.cleave.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Configs;
import dev.cleave.testing.FewerTries;
import dev.cleave.testing.Forms;
import dev.cleave.testing.RandomTree;
import dev.cleave.testing.Scores;
import dev.cleave.testing.Skeletons;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.PropagationMode;

@Tag("many-processors")
@AddLifecycleHook(value = FewerTries.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
class RandomTreePropertiesTest {
  @Provide
  Arbitrary<PoolConfig> configs() {
    return Arbitraries.of(Configs.every(1, 2, 3, 8));
  }

  @Property(tries = 100, seed = "20261225")
  void everyFoldEqualsPlainRecursion(
      @ForAll("configs") PoolConfig config,
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40_000) int size)
      throws Exception {
    try (WorkerPool pool = WorkerPool.create(config)) {
      for (Forms.Case<?, ?> fold :
          Iterables.concat(Forms.folds(seed, size), Forms.learnt(seed, size))) {
        assertThat((Object) fold.job().on(pool).timeout(Duration.ofMinutes(1)).compute())
            .as(fold.name())
            .isEqualTo(fold.plain().call());
      }
    }
  }

  @Property(tries = 120, seed = "20261225")
  void everySearchGivesTheSerialAnswer(
      @ForAll("configs") PoolConfig config,
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 30_000) int size) {
    try (WorkerPool pool = WorkerPool.create(config)) {
      Scores.assertSearchesEqualSerialOnes(new RandomTree(seed, size), pool);
    }
  }

  @Property(tries = 150, seed = "20261225")
  void aMemoizedGraphSolvesEachKeyOnceAndEqualsATable(
      @ForAll("configs") PoolConfig config,
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5_000) int keys) {
    IntFunction<List<Integer>> edges =
        key ->
            key == 0
                ? List.of()
                : new SplittableRandom(seed + key)
                    .ints(1 + key % 4, Math.max(0, key - 40), key)
                    .boxed()
                    .toList();
    long[] table = new long[keys + 1];
    Arrays.setAll(
        table,
        key ->
            edges.apply(key).stream()
                .mapToLong(child -> table[child])
                .reduce(key, (a, b) -> 31 * a + b));
    AtomicIntegerArray solved = new AtomicIntegerArray(keys + 1);
    Skeleton<Integer, Long> skeleton =
        Recursion.<Integer>of((key, out) -> edges.apply(key).forEach(out))
            .foldLong(key -> key + 1 - solved.incrementAndGet(key), (a, b) -> 31 * a + b)
            .memoized();
    try (WorkerPool pool = WorkerPool.create(config)) {
      DivideAndConquer<Integer, Long> job =
          new DivideAndConquer<>(skeleton, keys).on(pool).timeout(Duration.ofMinutes(1));
      assertThat(job.compute()).isEqualTo(table[keys]);
      assertThat(IntStream.rangeClosed(0, keys).map(solved::get).max()).hasValue(1);
      assertThat(job.getStats().divides())
          .isEqualTo(IntStream.rangeClosed(0, keys).map(solved::get).sum());
    }
  }

  @Property(tries = 600, seed = "20261220")
  void aNonCommutativeCombineEqualsTheSerialElision(
      @ForAll("configs") PoolConfig config,
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 60_000) int size)
      throws Exception {
    RandomTree tree = new RandomTree(seed, size);
    try (WorkerPool pool = WorkerPool.create(config)) {
      DivideAndConquer<RandomTree, Long> job =
          new DivideAndConquer<>(RandomTree.HASH, tree).on(pool).timeout(Duration.ofMinutes(1));

      assertThat(job.compute()).isEqualTo(Skeletons.recurse(RandomTree.HASH, tree));
      assertThat(job.getStats().leaves() + job.getStats().divides()).isEqualTo(size);
    }
  }
}
