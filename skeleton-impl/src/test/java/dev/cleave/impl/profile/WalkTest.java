package dev.cleave.impl.profile;

import static dev.cleave.impl.profile.ThreadClock.TIMER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cleave.CurrentJob;
import dev.cleave.DivideAndConquer;
import dev.cleave.FailureSite;
import dev.cleave.IndexRange;
import dev.cleave.PoolConfig;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Forms;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Skeletons.Span;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Trees of tiny nodes, whose sampled profile is held against the one that times every call. */
class WalkTest {
  private static final Span ALL = new Span(0, 1 << 16);

  private final ThreadClock clock = new ThreadClock();
  private final AtomicInteger runs = new AtomicInteger();
  @AutoClose private final WorkerPool one = poolOf(1);

  private static WorkerPool poolOf(int workers) {
    return WorkerPool.create(PoolConfig.builder().workers(workers).build());
  }

  private Skeleton.Builder<Span, Long> tree(LongUnaryOperator leafNanos) {
    return Skeleton.<Span, Long>builder()
        .threshold(span -> clock.after(10, span.to() - span.from() == 1))
        .divide(span -> clock.after(40, span.halves()))
        .base(span -> clock.after(leafNanos.applyAsLong(span.from()), 1L))
        .combine(results -> clock.after(20, Skeletons.sum(results)));
  }

  private Recording recording(Skeleton<?, ?> skeleton, WorkerPool pool, long timedFirst) {
    return new Recording(skeleton, pool, clock, TIMER, new LongCalls(null), timedFirst);
  }

  private RecordedProfile sampled(Skeleton<?, ?> skeleton, Object problem, WorkerPool pool) {
    return new RecordedProfile(recording(skeleton, pool, 0).run(problem));
  }

  private RecordedProfile exact(Skeleton<?, ?> skeleton, Object problem) {
    return new RecordedProfile(recording(skeleton, one, Sampling.NEVER).run(problem));
  }

  private RecordedProfile byProfiler(Skeleton<?, ?> skeleton, long timedFirst) {
    return new Profiler(skeleton, () -> runs.incrementAndGet() > 0 ? ALL : null, one, clock)
        .record(timedFirst);
  }

  private void assertCountsAlike(Skeleton<?, ?> skeleton, Object problem, WorkerPool pool) {
    RecordedProfile sampled = sampled(skeleton, problem, pool);
    RecordedProfile exact = exact(skeleton, problem);

    assertThat(sampled.run.walkedNodes()).isGreaterThan(exact.run.tree().nodes() / 2);
    assertThat(sampled.run.tree().nodes()).isEqualTo(exact.run.tree().nodes());
    assertThat(sampled.nodesByDepth()).isEqualTo(exact.nodesByDepth());
    assertThat(sampled.leaves()).isEqualTo(exact.leaves());
    assertThat(sampled.depth()).isEqualTo(exact.depth());
  }

  @Test
  void aTreeOfTinyNodesIsRunOnceWithFewReadingsOfTheClockAndItsTimesAreClose() {
    Skeleton<Span, Long> skeleton = tree(leaf -> 50).build();
    RecordedProfile exact = exact(skeleton, ALL);
    clock.readings.reset();

    RecordedProfile sampled = byProfiler(skeleton, 0);

    assertThat(runs).hasValue(1);
    // Timing every call takes five readings a node.
    assertThat(clock.readings.sum()).isLessThan(exact.run.tree().nodes() / 3);
    assertThat(sampled.work().toNanos()).isCloseTo(exact.work().toNanos(), withinPercentage(1));
    assertThat(sampled.span().toNanos()).isCloseTo(exact.span().toNanos(), withinPercentage(30));
    exact
        .timeByLambda()
        .forEach(
            (lambda, time) ->
                assertThat(sampled.timeByLambda().get(lambda))
                    .as(lambda)
                    .isCloseTo(time, time.dividedBy(10)));
    assertThat(sampled.run.total(Recorder::overhead))
        .isCloseTo(exact.run.total(Recorder::overhead), withinPercentage(10));
    assertThat(sampled.leafTime(0.5)).hasNanos(50);
    assertThat(sampled.findings()).anyMatch(finding -> finding.contains("only one in 101"));
    assertThat(sampled.run.tree().children())
        .extracting(Subtree::nodes)
        .containsExactly(ALL.to() - 1, ALL.to() - 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void everyNodeIsCountedAndCombinedOnceWithItsChildrensResultsInOrder(int workers) {
    // Each span has up to five parts of uneven lengths, and its result is the span itself.
    LongAdder calls = new LongAdder();
    Skeleton<Span, Span> skeleton =
        Skeleton.<Span, Span>builder()
            .threshold(span -> clock.after(300, span.to() - span.from() == 1))
            .divide(WalkTest::unevenParts)
            .base(
                span -> {
                  calls.increment();
                  return span;
                })
            .combine(
                (span, results) -> {
                  calls.increment();
                  assertThat(results).isEqualTo(unevenParts(span));
                  return span;
                })
            .build();

    try (WorkerPool pool = poolOf(workers)) {
      long nodes = sampled(skeleton, ALL, pool).run.tree().nodes();
      assertThat(calls.sum()).isEqualTo(nodes);
      assertCountsAlike(skeleton, ALL, pool);
    }
  }

  private static List<Span> unevenParts(Span span) {
    List<Span> parts = new ArrayList<>();
    long from = span.from();
    for (long left = 1 + span.to() % 4; left > 0 && span.to() - from > 1; left--) {
      long to = from + Math.max((span.to() - from) / 3, 1);
      parts.add(new Span(from, to));
      from = to;
    }
    parts.add(new Span(from, span.to()));
    return parts;
  }

  @Test
  void foldsAndPrunedSearchesAreCountedAlike() {
    assertCountsAlike(Forms.binary(14).foldLong(n -> clock.after(300, 1L), Long::sum), 0, one);
    assertCountsAlike(Recursion.halving(1).run((from, to) -> {}), new IndexRange(0, 20_000), one);
    assertCountsAlike(Forms.numbered(15).findFirst(n -> clock.after(300, n == 50_000)), 1L, one);
    assertCountsAlike(
        Forms.numbered(15)
            .maximize(
                n -> n >= 1 << 15,
                n -> (double) (n % 1000),
                n -> clock.after(300, n % 37 == 0 ? 0 : 999.5)),
        1L,
        one);
  }

  @Test
  void aChainKeepsItsDepthAndItsSpan() {
    Skeleton<Span, Long> chain =
        tree(leaf -> 50)
            .divide(span -> clock.after(40, List.of(new Span(0, span.to() - 1))))
            .build();
    assertCountsAlike(chain, new Span(0, 20_000), one);
    assertThat(sampled(chain, new Span(0, 20_000), one).parallelism()).isLessThan(1.1);

    try (WorkerPool shallow =
        WorkerPool.create(PoolConfig.builder().workers(1).maxDepth(5000).build())) {
      assertThat(sampled(chain, new Span(0, 5001), shallow).depth()).isEqualTo(5000);
      assertThatThrownBy(() -> sampled(chain, new Span(0, 5002), shallow))
          .hasMessageContaining("maxDepth");
    }
  }

  /** Returns a tree whose nodes take far less than a reading of the clock, but for some leaves. */
  private Skeleton.Builder<Span, Long> tiniestTree(LongUnaryOperator leafNanos) {
    return tree(leafNanos)
        .threshold(span -> clock.after(2, span.to() - span.from() == 1))
        .divide(span -> clock.after(4, span.halves()))
        .combine(results -> clock.after(4, Skeletons.sum(results)));
  }

  @Test
  void interruptionsInAFewSamplesDoNotHideThatNodesAreTiny() {
    // An interruption comes at any moment, and most of a sample's moments are the clock's.
    clock.interruptEvery(499, 20_000);

    RecordedProfile profile = sampled(tiniestTree(leaf -> 4).build(), ALL, one);

    assertThat(profile.findings().get(0)).contains("tiny nodes");
  }

  @Test
  void aStrayLongLeafDoesNotHideNodesThatMeasureNothing() {
    Skeleton<Span, Long> skeleton =
        tree(leaf -> leaf == 100 ? 15_000 : 0)
            .threshold(span -> span.to() - span.from() == 1)
            .divide(Span::halves)
            .combine(Skeletons::sum)
            .build();

    List<String> findings = exact(skeleton, new Span(0, 8192)).findings();

    assertThat(findings.get(0)).contains("tiny nodes");
    assertThat(findings).noneMatch(finding -> finding.contains("lower threshold"));
  }

  @Test
  void rareLeavesThatTakeMostOfTheTimeAreNotCalledTinyNodes() {
    RecordedProfile profile =
        sampled(tiniestTree(leaf -> leaf % 211 == 0 ? 20_000 : 4).build(), ALL, one);

    assertThat(profile.run.walkedNodes()).isGreaterThan(ALL.to());
    assertThat(profile.findings()).noneMatch(finding -> finding.contains("tiny nodes"));
  }

  @Test
  void shortWalksSampleEveryChildAlike() {
    List<Span> pairs =
        LongStream.range(0, ALL.to() / 2).mapToObj(i -> new Span(2 * i, 2 * i + 2)).toList();
    Skeleton<Span, Long> wide =
        tree(leaf -> leaf % 2 == 0 ? 50 : 1500)
            .divide(span -> clock.after(40, span.equals(ALL) ? pairs : span.halves()))
            .build();
    Duration inBase = exact(wide, ALL).timeByLambda().get("base");

    RecordedProfile profile = sampled(wide, ALL, one);

    assertThat(profile.run.walkedNodes()).isGreaterThan(ALL.to() / 2);
    assertThat(profile.timeByLambda().get("base")).isCloseTo(inBase, inBase.dividedBy(10));
    assertThat(profile.leafTime(0.9).toNanos()).isCloseTo(1500, withinPercentage(10));
    assertThat(profile.findings()).noneMatch(finding -> finding.contains("tiny nodes"));
  }

  @Test
  void costlyNodesDownTheSpineOfADeepTreeCountAsSpan() {
    Skeleton<Span, Long> spine =
        tiniestTree(leaf -> 4)
            .divide(
                span ->
                    span.to() - span.from() <= 32
                        ? clock.after(4, span.halves())
                        : clock.after(
                            6000,
                            List.of(
                                new Span(span.from(), span.from() + 32),
                                new Span(span.from() + 32, span.to()))))
            .build();

    assertThat(byProfiler(spine, 0).parallelism())
        .isCloseTo(exact(spine, ALL).parallelism(), withinPercentage(10))
        .isLessThan(1.2);
  }

  @Test
  void aWalkEndsAtItsJobsFirstBlockingCall() {
    Skeleton<Span, Long> skeleton =
        tree(leaf -> leaf == 20_000 ? CurrentJob.blocking(() -> 50) : 50).build();

    assertThat(sampled(skeleton, ALL, one).run.walkedNodes()).isBetween(30_000L, 40_020L);
  }

  @Test
  void aJobThatHasBlockedKeepsNoLeafFromTheOtherWorkers() {
    CyclicBarrier lastTwo = new CyclicBarrier(2);
    Skeleton<Span, Long> skeleton =
        tree(leaf -> 50)
            .divide(span -> span.equals(ALL) ? CurrentJob.blocking(span::halves) : span.halves())
            .base(
                span -> {
                  if (span.from() >= ALL.to() - 2) {
                    CurrentJob.blocking(() -> lastTwo.await(60, TimeUnit.SECONDS));
                  }
                  return 1L;
                })
            .build();

    try (WorkerPool two = poolOf(2)) {
      assertThat(sampled(skeleton, ALL, two).leaves()).isEqualTo(ALL.to());
    }
  }

  @Test
  void coarseNodesAreNeverWalked() {
    RecordedProfile profile = sampled(tree(leaf -> 5000).build(), new Span(0, 8192), one);

    assertThat(profile.run.walkedNodes()).isZero();
  }

  @Test
  void aSmallTreeOfTinyNodesIsTimedInFull() {
    assertThat(
            recording(tree(leaf -> 50).build(), one, 100_000).run(new Span(0, 8192)).walkedNodes())
        .isZero();
  }

  @Test
  void walksStopWhereTheNodesTurnCoarse() {
    RecordedProfile profile =
        sampled(tree(leaf -> leaf < 1 << 15 ? 50 : 100_000).build(), ALL, one);

    assertThat(profile.run.walkedNodes()).isBetween(60_000L, 66_000L);
  }

  @Test
  void aLongLeafAmongTinyOnesIsFoundByTimingEveryCallAfterAll() {
    RecordedProfile profile =
        byProfiler(tree(leaf -> leaf == 40_000 ? 1_000_000_000 : 50).build(), 0);

    assertThat(profile.run.walkedNodes()).isZero();
    assertThat(profile.leafTime(1)).hasSeconds(1);
    assertThat(profile.findings().get(0)).startsWith("The longest leaf is 99% of the work");
  }

  @Test
  void aCallThatIsLongInOnlyOneRunCostsOneMoreRun() {
    RecordedProfile profile =
        byProfiler(tree(leaf -> leaf == 40_000 && runs.get() == 1 ? 5_000_000 : 50).build(), 0);

    assertThat(runs).hasValue(2);
    assertThat(profile.span().toNanos()).isLessThan(2000);
  }

  @Test
  void aRarePauseIsDiscounted() {
    LongUnaryOperator leaves =
        leaf -> {
          clock.pause(leaf == 40_000 ? 50_000_000 : 0);
          return 50;
        };

    assertThat(byProfiler(tree(leaves).build(), 0).work().toMillis()).isEqualTo(8);
    assertThat(runs).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"threshold", "divide", "base", "combine"})
  void aFailureInAWalkNamesItsLambdaAndNoOtherLambdaStarts(String failing) {
    AtomicBoolean hasFailed = new AtomicBoolean();
    AtomicInteger later = new AtomicInteger();
    Span culprit = new Span(40_000, failing.equals("base") ? 40_001 : 40_002);
    class Trap {
      <T> T pass(String lambda, Span span, T value) throws IOException {
        later.addAndGet(hasFailed.get() ? 1 : 0);
        if (lambda.equals(failing) && span.equals(culprit)) {
          hasFailed.set(true);
          throw new IOException("no disk");
        }
        return value;
      }
    }
    Trap trap = new Trap();
    Recording recording =
        recording(
            Skeleton.<Span, Long>builder()
                .threshold(span -> trap.pass("threshold", span, span.to() - span.from() == 1))
                .divide(span -> trap.pass("divide", span, span.halves()))
                .base(span -> trap.pass("base", span, 1L))
                .combine((span, results) -> trap.pass("combine", span, 1L))
                .build(),
            one,
            0);
    DivideAndConquer<?, ?> job = recording.job(ALL);

    assertThatThrownBy(job::compute)
        .isInstanceOf(SkeletonException.class)
        .hasMessageStartingWith(failing)
        .hasRootCauseMessage("no disk");
    assertThat(job.getFailureSite().map(FailureSite::depth))
        .hasValue(failing.equals("base") ? 16 : 15);
    assertThat(recording.walkedNodes()).isGreaterThan(70_000);
    assertThat(later).hasValue(0);
  }

  @Test
  void aNullChildAndAnEarlyAnswerAreRefusedInAWalkToo() {
    Skeleton<Span, Long> nullChild =
        tree(leaf -> 50)
            .divide(span -> span.from() == 40_002 ? Arrays.asList(span, null) : span.halves())
            .build();
    LongAdder leaves = new LongAdder();
    Skeleton<Span, Long> early =
        tree(leaf -> 50)
            .base(
                span -> {
                  leaves.increment();
                  return span.from() == 40_000 && CurrentJob.finishWith(7L) ? 0L : 1L;
                })
            .build();

    assertThatThrownBy(() -> sampled(nullChild, ALL, one)).hasMessageContaining("null subproblem");
    assertThatThrownBy(() -> sampled(early, ALL, one)).hasMessageContaining("cannot be profiled");
    assertThat(leaves.sum()).isEqualTo(40_001);
  }
}
