package dev.cleave.impl.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.IndexRange;
import dev.cleave.PoolConfig;
import dev.cleave.Profile;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.Tuner;
import dev.cleave.Tuning;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Forms;
import dev.cleave.testing.Skeletons;
import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The profiler and the tuner take every form. */
class FormsProfileTest {
  @AutoClose
  private final WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(2).build());

  private <P> Subtree record(Skeleton<P, ?> skeleton, P problem) {
    return new Recording(skeleton, pool, Clock.system(), 0).run(problem).tree();
  }

  @Test
  void aFoldIsRecordedNodeForNode() {
    assertThat(record(Forms.binary(10).foldLong(n -> 1, Long::sum), 0).nodes()).isEqualTo(2047);
    assertThat(record(Recursion.halving(1).run((from, to) -> {}), new IndexRange(0, 1024)).nodes())
        .isEqualTo(2047);
  }

  @Test
  void aSearchIsRecordedAsTheSerialOneWithItsPruning() {
    // The path to the match, and the pruned sibling of each step.
    assertThat(record(Forms.numbered(60).findFirst(n -> n == 1L << 60), 1L).nodes()).isEqualTo(121);
    assertThat(record(Forms.numbered(60).minimize(n -> n >= 1L << 60, n -> 1, n -> 1), 1L).nodes())
        .isEqualTo(121);
  }

  @Test
  void aMemoizedSkeletonCountsEachKeyOnce() {
    Subtree tree = record(Skeletons.FIB.memoized(), 90);
    assertThat(tree.nodes()).isEqualTo(91);
    assertThat(tree.span()).isLessThanOrEqualTo(tree.work());
    assertThat(Profile.of(Skeletons.FIB.memoized(), () -> 90, pool).toString())
        .contains("parallelism");
  }

  @Test
  void theTunerTriesGrainsUpToOneLeaf() {
    Tuning tuning =
        Tuner.of(
                grain -> Recursion.halving(grain).foldLong((from, to) -> to - from, Long::sum),
                () -> new IndexRange(0, 64))
            .on(pool)
            .tune(Duration.ofMillis(50));
    assertThat(tuning.best()).isBetween(1, 64);
  }
}
