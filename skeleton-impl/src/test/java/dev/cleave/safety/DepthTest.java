package dev.cleave.safety;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ContiguousSet;
import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.PoolConfig;
import dev.cleave.SkeletonException;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Configs;
import dev.cleave.testing.OnEveryPolicy;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Waits;
import java.util.LinkedList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Quadratic time at these sizes would run into the tests' timeout. */
class DepthTest extends OnEveryPolicy {
  private static final int MILLION = 1_000_000;

  static List<PoolConfig> configs() {
    return Configs.eachValue(WORKERS);
  }

  static DivideAndConquer<Integer, Long> chain(int levels, boolean leansLeft) {
    return new DivideAndConquer<>(
        n -> leansLeft ? List.of(n - 1, 0) : List.of(0, n - 1),
        Skeletons::sum,
        n -> 1L,
        n -> n == 0,
        levels);
  }

  static void assertSolvesAMillionLevelsOnASmallStack(Engine engine) throws Exception {
    for (boolean leansLeft : new boolean[] {true, false}) {
      assertThat(
              Waits.inBackground(256 * 1024, chain(MILLION, leansLeft).on(engine)::compute).get())
          .isEqualTo(MILLION + 1);
    }
  }

  @Test
  void solvesAMillionLevels() throws Exception {
    assertSolvesAMillionLevelsOnASmallStack(pool);
  }

  @Test
  void allowsExactlyMaxDepth() {
    for (int maxDepth : new int[] {1, 50, 500}) {
      try (WorkerPool shallow =
          WorkerPool.create(Configs.like(config).maxDepth(maxDepth).build())) {
        assertThat(chain(maxDepth, true).on(shallow).compute()).isEqualTo(maxDepth + 1);
        assertThatThrownBy(chain(maxDepth + 1, false).on(shallow)::compute)
            .isInstanceOf(SkeletonException.class)
            .hasMessageContainingAll("maxDepth (" + maxDepth + ")", "divide does not shrink");
      }
    }
  }

  @Test
  @SuppressWarnings("JdkObsolete") // The list whose get() takes linear time.
  void solvesMillionsOfChildrenInAnyList() {
    List<Integer> lazy = ContiguousSet.closed(1, 2 * MILLION).asList();
    for (List<Integer> children : List.of(lazy, new LinkedList<>(lazy.subList(0, MILLION)))) {
      DivideAndConquer<Integer, Long> job =
          new DivideAndConquer<>(root -> children, Skeletons::sum, n -> 1L, n -> n > 0, 0);

      assertThat(job.on(pool).compute()).isEqualTo(children.size());
    }
  }
}
