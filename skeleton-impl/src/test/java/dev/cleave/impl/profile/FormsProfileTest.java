package dev.cleave.impl.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.IndexRange;
import dev.cleave.PoolConfig;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.Tuner;
import dev.cleave.Tuning;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Forms;
import dev.cleave.testing.Skeletons;
import java.time.Duration;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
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
  void aMemoizedSkeletonCountsEachKeysWorkOnceAndItsSpanForEveryParent() {
    ThreadClock clock = new ThreadClock();
    // 4 needs 2 and 3, and both need 1. The longer chain is through 3, which asks for 1 last.
    Skeleton<Integer, Long> diamond =
        Skeleton.<Integer, Long>builder()
            .threshold(n -> n == 1)
            .divide(n -> n == 4 ? List.of(2, 3) : List.of(1))
            .base(n -> clock.after(7000, 1L))
            .combine((n, results) -> clock.after(100L * n, 1L))
            .build();

    try (WorkerPool one = WorkerPool.create(PoolConfig.builder().workers(1).build())) {
      Subtree tree = new Recording(diamond.memoized(), one, clock, ThreadClock.TIMER).run(4).tree();

      assertThat(tree.nodes()).isEqualTo(4);
      assertThat(tree.work()).isEqualTo(7000 + 200 + 300 + 400);
      assertThat(tree.span()).isEqualTo(7000 + 300 + 400);
    }
  }

  @Test
  void aMemoizedSkeletonIsNeverWalkedSinceAWalkSharesNoResults() {
    Recording.Run run =
        new Recording(
                Skeletons.FIB.memoized(),
                pool,
                new ThreadClock(),
                ThreadClock.TIMER,
                new LongCalls(null),
                0)
            .run(5000);

    assertThat(run.tree().nodes()).isEqualTo(5001);
    assertThat(run.walkedNodes()).isZero();
  }

  @Test
  void theTunerTriesGrainsUpToOneLeaf() {
    SortedSet<Integer> grains = new TreeSet<>();
    Tuning tuning =
        Tuner.of(
                grain -> {
                  grains.add(grain);
                  return Recursion.halving(grain).foldLong((from, to) -> to - from, Long::sum);
                },
                () -> new IndexRange(0, 64))
            .on(pool)
            .tune(Duration.ofMillis(50));

    assertThat(grains).contains(1, 2, 4, 8, 16, 32, tuning.best()).endsWith(64);
  }
}
