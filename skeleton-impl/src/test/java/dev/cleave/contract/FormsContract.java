package dev.cleave.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cleave.CurrentJob;
import dev.cleave.DeadlineException;
import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.FailureSite;
import dev.cleave.IndexRange;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.Threshold;
import dev.cleave.testing.Forms;
import dev.cleave.testing.RandomTree;
import dev.cleave.testing.Scores;
import dev.cleave.testing.Skeletons;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * What every engine promises of folds, searches and memoising. The lambdas need not share a heap.
 */
public abstract class FormsContract {
  protected abstract Engine engine();

  private <P, R> void assertEqualsItsListView(Skeleton<P, R> skeleton, P problem) throws Exception {
    DivideAndConquer<P, R> job = new DivideAndConquer<>(skeleton, problem).on(engine());
    DivideAndConquer<P, R> listed = new DivideAndConquer<>(Forms.listView(skeleton), problem);
    assertThat(job.compute())
        .isEqualTo(Skeletons.recurse(skeleton, problem))
        .isEqualTo(listed.on(Engine.sequential()).compute());
    assertThat(job.getStats().leaves()).isEqualTo(listed.getStats().leaves());
    assertThat(job.getStats().divides()).isEqualTo(listed.getStats().divides());
  }

  @Test
  void everyFoldEqualsPlainRecursionThoughItsMergeIsNotAssociative() throws Exception {
    for (Forms.Case<?, ?> fold : Forms.folds(7, 10_000)) {
      assertCase(fold);
    }
  }

  private <P, R> void assertCase(Forms.Case<P, R> fold) throws Exception {
    assertThat(fold.skeleton().solve(fold.problem(), engine()))
        .as(fold.name())
        .isEqualTo(fold.plain().call());
    assertEqualsItsListView(fold.skeleton(), fold.problem());
  }

  @Test
  void everyFormWithALearntThresholdEqualsItsSerialCode() throws Exception {
    for (Forms.Case<?, ?> fold : Forms.learnt(7, 4_000)) {
      assertThat((Object) fold.job().on(engine()).compute())
          .as(fold.name())
          .isEqualTo(fold.plain().call());
    }
  }

  @Test
  void aLearntThresholdLeavesNearlyAllOfALargeTreeToBase() {
    // A base of no cost is short at any size, on any machine.
    DivideAndConquer<IndexRange, Long> job =
        new DivideAndConquer<>(
            Recursion.halving().foldLong((from, to) -> (long) to - from, Long::sum),
            new IndexRange(Integer.MIN_VALUE, Integer.MAX_VALUE));

    assertThat(job.on(engine()).compute()).isEqualTo((1L << 32) - 1);
    assertThat(job.getStats().leaves()).isEqualTo(job.getStats().divides() + 1).isLessThan(1 << 22);
    assertThat(job.getStats().largestBaseSize().orElseThrow()).isBetween(0x1p10, 0x1p29);
  }

  @Test
  void aLearntThresholdSaysWhichLambdaFailedWhere() {
    for (String lambda : List.of("threshold", "divide", "base", "combine")) {
      // Nothing is learnt from sizes that are all equal, so every node is reached.
      Recursion.LongValue<String> trap =
          call -> 1 / (call.equals(lambda + (lambda.equals("base") ? 300 : 200)) ? 0 : 1);
      Skeleton<Integer, Long> fold =
          Recursion.<Integer>of(
                  (n, out) -> List.of(2 * n, 2 * n + (int) trap.of("divide" + n)).forEach(out),
                  Threshold.auto(n -> n < 256 ? trap.of("threshold" + n) : 0, 0))
              .foldLong(n -> trap.of("base" + n), n -> trap.of("combine" + n), Long::sum);
      for (Skeleton<Integer, Long> form : List.of(fold, Forms.listView(fold))) {
        DivideAndConquer<Integer, Long> job = new DivideAndConquer<>(form, 1).on(engine());

        assertThatThrownBy(job::compute).isInstanceOf(ArithmeticException.class);
        assertThat(job.getFailureSite().orElseThrow())
            .hasToString(
                lambda
                    + (lambda.equals("base")
                        ? " failed at depth 8 on problem 300"
                        : " failed at depth 7 on problem 200"));
      }
    }
  }

  @Test
  void refusesASizeThatIsNaN() {
    DivideAndConquer<Integer, Long> job =
        new DivideAndConquer<>(
            n -> List.of(n - 1),
            Skeletons::sum,
            n -> 1L,
            Threshold.auto(n -> n == 50 ? Double.NaN : n, 0),
            200);

    assertThatThrownBy(job.on(engine())::compute)
        .isInstanceOf(SkeletonException.class)
        .hasMessageStartingWith("size returned NaN");
    assertThat(job.getFailureSite().orElseThrow())
        .hasToString("threshold failed at depth 150 on problem 50");
  }

  @Test
  void aFoldPassesNullResults() {
    assertThat(
            Recursion.halving(1)
                .<String>fold(
                    (from, to) -> null, (a, b) -> a == null && b == null ? null : "not null")
                .solve(new IndexRange(0, 5000), engine()))
        .isNull();
    assertThat(
            Forms.TREES
                .<String>fold(tree -> null, (a, b) -> a == null && b == null ? null : "not null")
                .solve(new RandomTree(1, 5000), engine()))
        .isNull();
  }

  @Test
  void halvesRangesAtTheEndsOfInt() {
    Skeleton<IndexRange, Long> size =
        Recursion.halving(1 << 20).foldLong((from, to) -> (long) to - from, Long::sum);
    assertThat(size.solve(new IndexRange(Integer.MIN_VALUE, Integer.MAX_VALUE), engine()))
        .isEqualTo((1L << 32) - 1);
    Skeleton<IndexRange, Long> sum =
        Recursion.halving(1).foldLong((from, to) -> to > from ? from : 0, Long::sum);
    assertThat(sum.solve(new IndexRange(Integer.MAX_VALUE - 3, Integer.MAX_VALUE), engine()))
        .isEqualTo(3L * Integer.MAX_VALUE - 6);
    assertThat(sum.solve(new IndexRange(7, 7), engine())).isZero();
  }

  @Test
  void everyFoldSaysWhichLambdaFailedWhere() {
    for (String lambda : List.of("divide", "combine", "base", "threshold")) {
      int depth = lambda.equals("base") ? 12 : 11;
      for (int node : List.of(1 << depth, (1 << depth) + 77, (2 << depth) - 2)) {
        for (Forms.Case<?, ?> fold : Forms.failingAt(lambda, node, 12)) {
          DivideAndConquer<?, ?> job = fold.job().on(engine());
          assertThatThrownBy(job::compute)
              .as(fold.name())
              .isInstanceOf(SkeletonException.class)
              .cause()
              .isInstanceOf(IOException.class);
          FailureSite site = job.getFailureSite().orElseThrow();
          assertThat(site.lambda()).isEqualTo(lambda);
          assertThat(site.depth()).isEqualTo(depth);
          assertThat(Forms.nodeOf(site.problem(), 12)).isEqualTo(node);
          assertThat(catchThrowable(job::compute).getSuppressed())
              .extracting(Throwable::getMessage)
              .containsExactly(site.toString());
        }
      }
    }
  }

  @Test
  void refusesASplitOutsideItsRangeAndANullChild() {
    for (int offset : new int[] {0, 4, -1, 9}) {
      Skeleton<IndexRange, Long> bad =
          Recursion.ofRanges(
                  (from, to) -> to - from > 4 ? (from + to) / 2 : from + offset,
                  (from, to) -> false)
              .foldLong((from, to) -> 0, Long::sum);
      assertThatThrownBy(() -> bad.solve(new IndexRange(0, 4096), engine()))
          .isInstanceOf(SkeletonException.class)
          .hasMessageContainingAll("split returned", "outside its range");
    }
    Recursion<Integer> nulls =
        Recursion.of((n, out) -> out.accept(n == 0 ? null : (Integer) (n - 1)));
    for (Skeleton<Integer, ?> bad :
        List.of(nulls.foldLong(n -> 1, Long::sum), nulls.findFirst(n -> false))) {
      assertThatThrownBy(() -> bad.solve(300, engine()))
          .isInstanceOf(SkeletonException.class)
          .hasMessageContaining("null subproblem");
    }
  }

  @Test
  void everyFormStopsAtItsTimeout() {
    Recursion<Integer> endless = Forms.binary(60);
    List<DivideAndConquer<?, ?>> jobs =
        List.of(
            new DivideAndConquer<>(endless.foldLong(n -> 1, Long::sum), 0),
            new DivideAndConquer<>(
                Recursion.ofLongs(n -> n - 1, n -> n - 1, n -> n == 0).foldLong(n -> 1, Long::sum),
                60L),
            new DivideAndConquer<>(
                Recursion.<Integer>of(
                        (n, out) -> List.of(n - 1, n - 1).forEach(out), Threshold.auto(n -> n, 0))
                    .foldLong(
                        n -> LongStream.range(0, 1L << n).map(Long::bitCount).sum(),
                        n -> 0,
                        Long::sum),
                60),
            new DivideAndConquer<>(endless.findFirst(n -> false), 0),
            new DivideAndConquer<>(
                Recursion.ofLongs(n -> 2 * n, n -> 2 * n + 1, n -> n > 1L << 60)
                    .foldLong(n -> 1, Long::sum)
                    .memoized(),
                1L));
    for (DivideAndConquer<?, ?> job : jobs) {
      assertThatThrownBy(job.on(engine()).timeout(Duration.ofMillis(10))::compute)
          .isInstanceOf(DeadlineException.class);
    }
  }

  @Test
  void aFoldEndsEarlyWithALambdasAnswer() {
    Skeleton<IndexRange, Long> sum =
        Recursion.halving(1)
            .foldLong((from, to) -> from == 5000 && CurrentJob.finishWith(-42L) ? 7 : 1, Long::sum);
    assertThat(sum.solve(new IndexRange(0, Integer.MAX_VALUE), engine())).isEqualTo(-42);
  }

  @Test
  void anEarlyAnswerOfTheWrongTypeIsNamed() {
    IndexRange range = new IndexRange(0, 9);
    Skeleton<IndexRange, Long> longs =
        Recursion.halving(1).foldLong((from, to) -> CurrentJob.finishWith(7) ? 0 : 1, Long::sum);
    Skeleton<IndexRange, Double> doubles =
        Recursion.halving(1)
            .foldDouble((from, to) -> CurrentJob.finishWith(7) ? 0 : 1, Double::sum);
    Recursion<Integer> alone = Recursion.of((n, out) -> {});
    for (Skeleton<IndexRange, Long> skeleton : List.of(longs, longs.memoized())) {
      assertThatThrownBy(() -> skeleton.solve(range, engine()))
          .isInstanceOf(SkeletonException.class)
          .hasMessage("finishWith: 7 (expected a Long)");
    }
    assertThatThrownBy(() -> doubles.solve(range, engine()))
        .hasMessage("finishWith: 7 (expected a Double)");
    assertThatThrownBy(() -> alone.findFirst(CurrentJob::finishWith).solve(7, engine()))
        .hasMessage("finishWith: 7 (expected an Optional)");
    assertThatThrownBy(() -> alone.findAll(CurrentJob::finishWith).solve(7, engine()))
        .hasMessage("finishWith: 7 (expected a List)");
  }

  @Test
  void searchesGiveTheSerialAnswerAmongManyTies() {
    Scores.assertSearchesEqualSerialOnes(new RandomTree(2, 6_000), engine());
  }

  @Test
  void findFirstEndsOnceAllToItsLeftIsSearched() {
    // Some 30,000 problems lie to the left of the match, and 2^60 to its right.
    Skeleton<Long, Optional<Long>> first = Forms.numbered(60).findFirst(n -> n == (1L << 46) + 1);
    assertThat(first.solve(1L, engine())).contains((1L << 46) + 1);
    assertThat(Forms.numbered(60).findAny(n -> n >= 1L << 60).solve(1L, engine()).orElseThrow())
        .isGreaterThanOrEqualTo(1L << 60);
  }

  @Test
  void aFailureCountsOnlyWhereTheSerialSearchWouldMeetIt() {
    Recursion<Long> tree = Forms.numbered(13);
    long lastOfLeftHalf = (3L << 12) - 1;
    // The right half fails at once, while the match is the last of the left half.
    assertThat(tree.findFirst(n -> 1 / (n - 3) == 7 || n == lastOfLeftHalf).solve(1L, engine()))
        .contains(lastOfLeftHalf);
    assertThat(
            tree.maximize(n -> 1 / (n - 3) == 7 || n == lastOfLeftHalf, n -> 5, n -> n == 3 ? 5 : 9)
                .solve(1L, engine()))
        .contains(lastOfLeftHalf);

    DivideAndConquer<Long, Optional<Long>> job =
        new DivideAndConquer<>(tree.findFirst(n -> n == 3 || 1 / (n - lastOfLeftHalf) == 7), 1L);
    assertThatThrownBy(job.on(engine())::compute).isInstanceOf(ArithmeticException.class);
    assertThat(job.getFailureSite().orElseThrow())
        .hasToString("goal failed at depth 13 on problem " + lastOfLeftHalf);
    assertThatThrownBy(
            () ->
                tree.maximize(n -> 1 / (n - 3) == 7 || n == lastOfLeftHalf, n -> 5, n -> 9)
                    .solve(1L, engine()))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aFailureIsForgivenIfABetterSolutionLiesToItsRight() {
    // The left half fails at once, and the one solution is the last leaf.
    Recursion.Condition<Long> isSolution = n -> 1 / (n - 2) == 7 || n == (1L << 13) - 1;

    assertThat(
            Forms.numbered(12)
                .maximize(isSolution, n -> 10, n -> n == 2 ? 9 : 10)
                .solve(1L, engine()))
        .contains((1L << 13) - 1);
    assertThatThrownBy(
            () -> Forms.numbered(12).maximize(isSolution, n -> 10, n -> 10).solve(1L, engine()))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aFailureThatIsHeldBackIsSuppressedOnALaterStop() {
    // The left half fails. The right could hold a better solution, and has no end.
    DivideAndConquer<Long, ?> job =
        new DivideAndConquer<>(
            Forms.numbered(60).maximize(n -> 1 / (n - 2) == 7, n -> 0, n -> n == 2 ? 5 : 9), 1L);
    job.on(engine())
        .maxWorkers(1)
        .onProgress(
            done -> {
              if (job.getStats().divides() > 1000) {
                job.cancel();
              }
            });

    Throwable thrown = catchThrowable(job::compute);

    assertThat(thrown).isInstanceOf(CancellationException.class);
    assertThat(thrown.getSuppressed()).hasAtLeastOneElementOfType(ArithmeticException.class);
  }

  @Test
  void findAllWithALimitEndsOnATreeWithNoEnd() {
    List<Long> first = LongStream.range(0, 500).mapToObj(i -> (1L << 60) + 3 * i + 2).toList();
    Recursion.Condition<Long> goal = n -> n >= 1L << 60 && n % 3 == 0;

    assertThat(Forms.numbered(60).findAll(goal, 500).solve(1L, engine()))
        .isEqualTo(first)
        .isUnmodifiable();
    assertThat(Forms.numbered(60).findAll(goal, 0).solve(1L, engine())).isEmpty();
  }

  @Test
  void orderedChildrenWithNoEndAreRefusedSoonAfterTheAnswer() {
    // Under 0 lie all the numbers. A cap far below the heap stands for "too many".
    Recursion<Long> numbers =
        Recursion.ofOrdered(
            (n, out) -> {
              for (long child = 1; n == 0 && out.offer(child); child++) {

                if (child == 500_000) {
                  CurrentJob.finishWith(null); // It was never refused.
                }
              }
            });

    assertThat((Object) numbers.findFirst(n -> n == 5_000).solve(0L, engine()))
        .isEqualTo(Optional.of(5_000L));
    assertThat((Object) numbers.findAll(n -> n % 1000 == 999, 3).solve(0L, engine()))
        .isEqualTo(List.of(999L, 1999L, 2999L));
    assertThat(
            (Object)
                numbers
                    .minimize(n -> n * n > 1e7, n -> (double) n, n -> (double) n)
                    .solve(0L, engine()))
        .isEqualTo(Optional.of(3163L));
    assertThat((Object) numbers.findAny(n -> n == 5_000).solve(0L, engine()))
        .isEqualTo(Optional.of(5_000L));
  }

  @Test
  void aStartThatIsNoSolutionFailsTheJob() {
    DivideAndConquer<Long, Optional<Long>> job =
        new DivideAndConquer<>(Forms.numbered(4).maximize(n -> n > 9, n -> (double) n, n -> 99), 1L)
            .startingFrom(5L);

    assertThatThrownBy(job.on(engine())::compute)
        .isInstanceOf(SkeletonException.class)
        .hasMessageContainingAll("startingFrom", "isSolution returned false");
    assertThat(job.getFailureSite().orElseThrow().problem()).isEqualTo(5L);
  }

  @Test
  void aStartPrunesATreeThatCouldNotBeSearched() {
    List<Long> heard = new CopyOnWriteArrayList<>();
    DivideAndConquer<Long, Optional<Long>> job =
        new DivideAndConquer<>(
                Forms.numbered(60)
                    .minimize(n -> n < 0, n -> 7, n -> Long.toBinaryString(n).length()),
                1L)
            .startingFrom(-1L)
            .onImprovement(better -> heard.add(better.solution()));

    assertThat(job.on(engine()).compute()).contains(-1L);
    assertThat(heard).containsExactly(-1L);
    assertThat(job.getStats().divides()).isEqualTo(63);
  }

  @Test
  void aBaseSaysWhereItFailedAndCannotSwallowTheFailureOfAGoal() {
    Recursion<Long> tree =
        Forms.numbered(3)
            .withBase(
                (n, out) -> {
                  try {
                    out.offer(n);
                  } catch (RuntimeException swallowed) {
                    return;
                  }
                  out.offer(-n);
                });
    DivideAndConquer<Long, Optional<Long>> job =
        new DivideAndConquer<>(tree.findFirst(n -> 1 / (n - 9) == 7 || n == -9), 1L);

    assertThatThrownBy(job.on(engine())::compute).isInstanceOf(ArithmeticException.class);
    assertThat(job.getFailureSite().orElseThrow())
        .hasToString("base failed at depth 3 on problem 9");
  }

  @Test
  void refusesANaNValueOrBound() {
    Recursion<Long> tree = Forms.numbered(8);
    assertThatThrownBy(
            () -> tree.maximize(n -> n == 77, n -> Double.NaN, n -> 1).solve(1L, engine()))
        .isInstanceOf(SkeletonException.class)
        .hasMessageStartingWith("value returned NaN");
    assertThatThrownBy(
            () ->
                tree.minimize(n -> false, n -> 1, n -> n == 77 ? Double.NaN : 1)
                    .solve(1L, engine()))
        .isInstanceOf(SkeletonException.class)
        .hasMessageStartingWith("bound returned NaN");
  }

  @Test
  void anInfiniteValueIsStillASolution() {
    assertThat(
            Forms.numbered(8)
                .maximize(
                    n -> n > 300, n -> Double.NEGATIVE_INFINITY, n -> Double.NEGATIVE_INFINITY)
                .solve(1L, engine()))
        .contains(301L);
  }

  @Test
  void aCancelledOptimizationKeepsItsBestSoFar() {
    List<Double> heard = new CopyOnWriteArrayList<>();
    DivideAndConquer<Long, Optional<Long>> job =
        new DivideAndConquer<>(
            Forms.numbered(60).minimize(n -> true, n -> -Math.min(Long.bitCount(n), 9), n -> -100),
            1L);
    job.on(engine())
        .onImprovement(
            better -> {
              heard.add(better.value());
              if (better.value() == -9) {
                job.cancel();
              }
            });
    assertThat(job.getBestSoFar()).isEmpty();
    assertThatThrownBy(job::compute).isInstanceOf(CancellationException.class);
    assertThat(heard)
        .isSortedAccordingTo(Comparator.reverseOrder())
        .doesNotHaveDuplicates()
        .endsWith(-9.0);
    assertThat(job.getBestSoFar().orElseThrow().value()).isEqualTo(-9);
    assertThat(Long.bitCount(job.getBestSoFar().orElseThrow().solution()))
        .isGreaterThanOrEqualTo(9);
  }

  @Test
  void aMemoizedFibOfNinetyEnds() {
    assertThat(Skeletons.FIB.memoized().solve(90, engine())).isEqualTo(2_880_067_194_370_816_120L);
    assertThat(
            Recursion.ofLongs(n -> n - 1, n -> n - 2, n -> n < 2)
                .foldLong(n -> n, Long::sum)
                .memoized(n -> "fib " + n)
                .solve(90L, engine()))
        .isEqualTo(2_880_067_194_370_816_120L);
  }

  @Test
  void aCycleIsReportedWithAProblemOnIt() {
    for (int length : new int[] {1, 2, 700}) {
      Recursion<Integer> ring =
          Recursion.of(
              (n, out) -> {
                out.accept(-1);
                out.accept(n == 999 + length ? 1000 : n + 1);
              },
              n -> n < 0);
      DivideAndConquer<Integer, Long> job =
          new DivideAndConquer<>(ring.foldLong(n -> 1, Long::sum).memoized(), 0);
      Throwable thrown = catchThrowable(job.on(engine())::compute);
      int problem = (Integer) job.getFailureSite().orElseThrow().problem();
      assertThat(problem).isBetween(1000, 999 + length);
      assertThat(thrown)
          .isInstanceOf(SkeletonException.class)
          .hasMessageContainingAll("cycle", "problem " + problem);
    }
  }
}
