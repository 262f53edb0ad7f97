package dev.cleave.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Configs;
import dev.cleave.testing.RandomTree;
import dev.cleave.testing.Skeletons;
import java.time.Duration;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;

@Tag("many-processors")
class RandomTreePropertiesTest {
  @Provide
  Arbitrary<PoolConfig> configs() {
    return Arbitraries.of(Configs.every(1, 2, 3, 8));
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
