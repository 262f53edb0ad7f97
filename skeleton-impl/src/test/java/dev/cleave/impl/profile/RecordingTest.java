package dev.cleave.impl.profile;

import static dev.cleave.impl.profile.ThreadClock.TIMER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.Fork;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.Profile;
import dev.cleave.Recursion;
import dev.cleave.RunStats;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.TaskGraph;
import dev.cleave.Threshold;
import dev.cleave.WorkerPool;
import dev.cleave.impl.pool.TestPools;
import dev.cleave.testing.ChildJvm;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Skeletons.Span;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.LongToIntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Trees whose lambdas advance an injected clock by known amounts. */
class RecordingTest {
  private final ThreadClock clock = new ThreadClock();

  private Skeleton.Builder<Span, Long> tree(LongToIntFunction leafNanos) {
    return Skeleton.<Span, Long>builder()
        .threshold(span -> clock.after(10, span.to() - span.from() == 1))
        .divide(span -> clock.after(100, span.halves()))
        .base(span -> clock.after(leafNanos.applyAsInt(span.from()), 1L))
        .combine(results -> clock.after(1000, Skeletons.sum(results)));
  }

  private RecordedProfile profile(Skeleton<?, ?> skeleton, Object problem, int workers) {
    try (WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(workers).build())) {
      return new RecordedProfile(new Recording(skeleton, pool, clock, TIMER).run(problem));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void findsTheExactWorkAndSpanWithoutTheTimersCost(int workers) {
    Profile profile =
        profile(tree(leaf -> leaf == 5 ? 50_000 : 10_000).build(), new Span(0, 8), workers);

    assertThat(clock.cost()).isEqualTo(TIMER);
    assertThat(profile.timeByLambda())
        .containsExactly(
            entry("threshold", Duration.ofNanos(150)),
            entry("divide", Duration.ofNanos(700)),
            entry("base", Duration.ofNanos(120_000)),
            entry("combine", Duration.ofNanos(7000)));
    assertThat(profile.work()).hasNanos(127_850);
    assertThat(profile.span()).hasNanos(3 * 1110 + 50_010);
    assertThat(profile.parallelism()).isEqualTo(127_850.0 / 53_340);
    assertThat(profile.nodesByDepth()).containsExactly(1L, 2L, 4L, 8L);
    assertThat(profile.leafTime(0.5).toNanos()).isBetween(10_000L, 11_250L);
    assertThat(profile.leafTime(1)).hasNanos(50_000);
    assertThat(profile.areLeavesTooShortToTime()).isFalse();
    assertThat(profile.workers()).hasSize(workers);
    assertThat(profile.findings())
        .contains(
            "The longest leaf is 39% of the work, so no machine gives more than 2.56x. A lower threshold would split it.");
    assertThat(profile.toJson())
        .containsPattern("from=5, to=6[^{]*\"critical\":true")
        .containsPattern("from=4, to=5[^{]*\"critical\":false");
  }

  @Test
  void aSearchIsTimedInItsBaseAndPrunedAsTheSerialOneIs() {
    // Four problems, 4 to 7, go to the base. Each takes a millisecond, and offers ten times itself.
    Recursion.Children<Long> halves = (n, out) -> List.of(2 * n, 2 * n + 1).forEach(out);
    Recursion.SearchBase<Long> base = (n, out) -> out.offer(10 * n + clock.after(1_000_000, 0L));
    for (Threshold<Long> threshold :
        List.<Threshold<Long>>of(n -> n >= 4, Threshold.auto(n -> (double) -n, -4))) {
      Recursion<Long> tree = Recursion.of(halves, threshold).withBase(base);

      assertThat(profile(tree.findAll(n -> n > 9), 1L, 2).work().toMillis()).isEqualTo(4);
      assertThat(profile(tree.findAll(n -> n > 9, 3), 1L, 2).work().toMillis()).isEqualTo(3);
      assertThat(profile(tree.findFirst(n -> n == 3), 1L, 2).work().toMillis()).isEqualTo(2);
      assertThat(
              profile(tree.maximize(n -> n > 9, n -> (double) n, n -> n == 5 ? 40 : 99), 1L, 2)
                  .work()
                  .toMillis())
          .isEqualTo(3);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"loop", "scope", "tree", "graph", "farm", "fork"})
  void countsNestedJobsInWorkAndSpan(String kind) {
    Parallel parallel = Parallel.common();
    Supplier<Long> piece = () -> clock.after(1_000_000, pauseForReal());
    Runnable eightPieces =
        switch (kind) {
          case "loop" -> () -> parallel.forEach(0, 8, i -> clock.after(1_000_000, pauseForReal()));
          case "scope" ->
              () -> parallel.scope(scope -> IntStream.range(0, 8).forEach(i -> scope.spawn(piece)));
          case "fork" ->
              () ->
                  Fork.run(
                      fork ->
                          fork.forEach(
                              0,
                              2,
                              (f, half) -> f.map(List.of(1, 2, 3, 4), (g, n) -> piece.get())));
          case "tree" -> () -> parallel.reduce(0, 8, 1, (from, to) -> piece.get(), Long::sum);
          case "farm" ->
              () -> parallel.farm(IntStream.range(0, 8).iterator(), i -> piece.get(), r -> {});
          default ->
              () -> {
                TaskGraph graph = parallel.graph();
                IntStream.range(0, 8).forEach(i -> graph.add(piece));
                graph.run();
              };
        };
    Skeleton<Span, Long> skeleton =
        tree(leaf -> 0)
            .base(
                span -> {
                  eightPieces.run();
                  return piece.get();
                })
            .build();

    Profile profile = profile(skeleton, new Span(0, 2), 2);

    assertThat(profile.work().toMillis()).isEqualTo(18);
    assertThat(profile.span().toMillis()).isEqualTo(2);
  }

  // Loops and farms go by the real clock when they decide what is too cheap to share.
  private static long pauseForReal() {
    for (long since = System.nanoTime(); System.nanoTime() - since < 50_000; ) {}
    return 1;
  }

  @Test
  void aCallThatIsLongInOnlyOneOfTwoRunsWasAPause() {
    LongCalls first = new LongCalls(null);
    Recording.Run disturbed = runWithSlowLeaves(first, Set.of(3L, 5L));
    Recording.Run second = runWithSlowLeaves(new LongCalls(first), Set.of(5L, 6L));

    assertThat(disturbed.tree().work() / 1_000_000).isEqualTo(2);
    assertThat(second.tree().work() / 1_000_000).isEqualTo(1);
    assertThat(Profiler.doubtsAbout(second, List.of(disturbed, second))).isEmpty();
    assertThat(Profiler.doubtsAbout(second, List.of(second)))
        .singleElement()
        .asString()
        .contains("unreliable");
  }

  private Recording.Run runWithSlowLeaves(LongCalls calls, Set<Long> slow) {
    Skeleton<Span, Long> skeleton = tree(leaf -> slow.contains(leaf) ? 1_000_000 : 100).build();
    return new Recording(skeleton, WorkerPool.common(), clock, TIMER, calls, Sampling.NEVER)
        .run(new Span(0, 8));
  }

  @Test
  void aRunnableIsProfiledThroughItsLoops() {
    Profile profile = Profile.of(() -> Parallel.common().forEach(0, 500, i -> pauseForReal()));

    assertThat(profile.span()).isLessThan(profile.work());
    assertThat(profile.findings()).anyMatch(finding -> finding.startsWith("Nested jobs could do"));
  }

  @Test
  void accountsForALoneWorkersTime() {
    Profile.WorkerTimes worker =
        profile(tree(leaf -> 1_000_000).build(), new Span(0, 4), 1).workers().get(0);

    assertThat(worker.busy()).isBetween(Duration.ofMillis(4), Duration.ofNanos(4_010_000));
    assertThat(worker.idle()).isBetween(Duration.ZERO, Duration.ofNanos(1000));
    assertThat(worker.tasks()).isPositive();
    assertThat(worker.steals()).isZero();
  }

  @Test
  void blamesIdleTimeOnTheMachineOnlyIfThereWasParallelismToSpare() {
    assertThat(findingsOfHalfIdleRun(4)).contains("The workers were idle for 50% of this run.");
    assertThat(findingsOfHalfIdleRun(64))
        .anyMatch(finding -> finding.contains("50% of this run, with parallelism to spare"));
  }

  private List<String> findingsOfHalfIdleRun(int leaves) {
    Recording.Run run = profile(tree(leaf -> 1_000_000).build(), new Span(0, leaves), 1).run;
    return new RecordedProfile(
            new Recording.Run(
                run.tree(),
                run.workers(),
                run.start(),
                2 * run.elapsed(),
                run.timerCost(),
                run.advice(),
                run.largestBaseSize()))
        .findings();
  }

  /** Returns the profile of a run on a pool that goes by the same clock. */
  private RecordedProfile profileOnOurClock(Skeleton<?, ?> skeleton, Object problem) {
    try (WorkerPool pool =
        TestPools.withClock(PoolConfig.builder().workers(1).build(), clock::nanos)) {
      return new RecordedProfile(new Recording(skeleton, pool, clock, TIMER).run(problem));
    }
  }

  private Skeleton.Builder<Span, Long> learning() {
    return tree(leaf -> 0)
        .base(span -> clock.after(1000 * (span.to() - span.from()), 1L))
        .threshold(Threshold.auto(span -> (double) (span.to() - span.from()), 1));
  }

  @Test
  void aLearntThresholdIsLearntInTheProfileTooAndShown() {
    Profile profile = profileOnOurClock(learning().build(), new Span(0, 1 << 14));

    assertThat(profile.timeByLambda()).containsEntry("base", Duration.ofNanos(1000 << 14));
    assertThat(profile.leafTime(1)).hasNanos(64_000);
    assertThat(profile.toString()).contains("learnt       base took sizes up to 64\n");
    assertThat(profile.findings()).noneMatch(finding -> finding.contains("threshold"));
  }

  @Test
  void aThresholdThatCannotRiseIsExplainedAndNotToBeRaised() {
    Threshold<Span> blind = Threshold.auto(span -> span.to() - span.from() == 1 ? 0.5 : 9, 0.5);

    Profile profile = profileOnOurClock(learning().threshold(blind).build(), new Span(0, 1024));

    assertThat(profile.toString())
        .contains("base took sizes up to 0.5\n")
        .contains("no smaller than its parent")
        .doesNotContain("raise the threshold");
  }

  @Test
  void aJobNestedInAProfiledLambdaLearnsToo() {
    List<RunStats> nested = new ArrayList<>();
    Skeleton<Span, Long> outer =
        tree(leaf -> 0)
            .base(
                span -> {
                  DivideAndConquer<Span, Long> job =
                      new DivideAndConquer<>(learning().build(), new Span(0, 1 << 14));
                  job.on(Engine.current()).compute();
                  nested.add(job.getStats());
                  return 1L;
                })
            .build();

    Profile profile = profileOnOurClock(outer, new Span(0, 1));

    assertThat(nested.get(0).largestBaseSize()).hasValue(64);
    assertThat(profile.parallelism()).isGreaterThan(100);
  }

  @Test
  void namesASerialCombine() {
    Skeleton<Span, Long> skeleton =
        tree(leaf -> 910_000)
            .combine(
                (span, results) -> clock.after(span.to() - span.from() == 100 ? 9_000_000 : 0, 0L))
            .build();

    Profile profile = profile(skeleton, new Span(0, 100), 2);

    assertThat(profile.findings())
        .contains("The root's combine is 9% of the work, so no machine gives more than 11.1x.");
    assertThat(profile.predict(1).simulated()).isEqualTo(1);
    assertThat(profile.predict(2).simulated()).isCloseTo(100 / 54.5, withinPercentage(1));
    assertThat(profile.predict(256).simulated()).isCloseTo(100 / 9.91, withinPercentage(1));
  }

  @Test
  void countsOneTaskInTheSingular() {
    Profile profile = profile(tree(leaf -> 5).build(), new Span(0, 1), 1);

    assertThat(profile.toString()).contains(", 1 task, 0 steals\n");
  }

  @Test
  void givesNoLeafTimesForATreeOfDeadEnds() {
    Skeleton<Span, Long> skeleton =
        tree(leaf -> 5)
            .threshold(span -> false)
            .divide(
                span -> clock.after(100, span.to() - span.from() == 1 ? List.of() : span.halves()))
            .build();

    Profile profile = profile(skeleton, new Span(0, 8), 1);

    assertThat(profile.nodesByDepth()).containsExactly(1L, 2L, 4L, 8L);
    assertThat(profile.toString())
        .contains("none solved by base\n", "No problem was a base case")
        .doesNotContain("median", "raise the threshold");
  }

  @Test
  void saysWhenLeavesAreTooShortToTime() {
    Profile profile = profile(tree(leaf -> 5).build(), new Span(0, 64), 1);

    assertThat(profile.areLeavesTooShortToTime()).isTrue();
    assertThat(profile.toString()).contains("too short to time");
  }

  @Test
  void discountsARarePauseButNotALambdaThatBlocks() {
    for (boolean rare : new boolean[] {true, false}) {
      LongToIntFunction leaves =
          leaf -> {
            clock.pause(!rare || leaf == 900 ? 5_000_000 : 0);
            return 1000;
          };

      assertThat(profile(tree(leaves).build(), new Span(0, 1024), 1).timeByLambda().get("base"))
          .hasNanos(1024L * (rare ? 1000 : 5_001_000));
    }
  }

  @Test
  void keepsALargeTreeSmallAndPredictsWithinItsBoundsAlikeEachTime() {
    RecordedProfile profile =
        profile(tree(leaf -> 1000 + (int) (leaf % 7) * 500).build(), new Span(0, 100_000), 2);

    assertThat(size(profile.run.tree())).isBetween(1000, 10_000);
    for (int cores : new int[] {1, 2, 7, 64, 256}) {
      Profile.Prediction guess = profile.predict(cores);
      assertThat(guess.simulated()).isBetween(0.97 * guess.atLeast(), guess.atMost());
      assertThat(guess).isEqualTo(profile.predict(cores));
    }
  }

  private static int size(Subtree tree) {
    return 1 + tree.children().stream().mapToInt(RecordingTest::size).sum();
  }

  @Test
  void handlesDeepAndWideTrees() {
    Skeleton<Span, Long> chain =
        tree(leaf -> 100)
            .divide(span -> List.of(new Span(0, 1), new Span(0, span.to() - 1)))
            .build();
    Skeleton<Span, Long> fan =
        tree(leaf -> 1000).divide(span -> Collections.nCopies(200_000, new Span(0, 1))).build();

    RecordedProfile deep = profile(chain, new Span(0, 100_001), 2);
    RecordedProfile wide = profile(fan, new Span(0, 2), 2);

    assertThat(deep.span()).hasNanos(100_000 * 1010 + 110);
    assertThat(deep.nodesByDepth()).hasSize(1024);
    assertThat(deep.toJson()).contains("\"depth\":100000,\"nodesByDepth\"");
    assertThat(wide.depth()).isEqualTo(1);
    assertThat(deep.predict(256).simulated()).isLessThan(1.2);
    assertThat(size(wide.run.tree())).isLessThan(10_000);
    assertThat(wide.predict(16).simulated()).isGreaterThan(15);
  }

  @Test
  void aTimelineStaysBoundedAndKeepsItsTotal() {
    Timeline timeline = new Timeline();
    for (long i = 0; i < 100_000; i++) {
      timeline.add(i * i, i * i + 10);
    }

    assertThat(timeline.intervals())
        .hasSizeBetween(1, Timeline.MAX_INTERVALS)
        .last()
        .extracting(Timeline.Interval::end)
        .isEqualTo(99_999L * 99_999 + 10);
    assertThat(timeline.busyNanos()).isBetween(1_000_000L, 8_000_000L);
  }

  @Test
  void passesOnAFailure() {
    assertThatThrownBy(
            () -> Profile.of(tree(leaf -> 1).divide(span -> null).build(), () -> new Span(0, 2)))
        .isInstanceOf(SkeletonException.class)
        .hasMessageContaining("divide returned null");
  }

  static final class SmallHeap {
    public static void main(String[] args) {
      System.out.println(
          Profile.of(Skeletons.FIB, () -> 32).nodesByDepth().stream().mapToLong(n -> n).sum());
      // Timing every call must keep little too: a Subtree for each of these would take 57 MB.
      System.out.println(
          new Recording(Skeletons.FIB, WorkerPool.common(), Clock.system(), 0)
              .run(28)
              .tree()
              .nodes());
    }
  }

  @Test
  void profilesSevenMillionNodesInASmallHeap() throws Exception {
    assertThat(ChildJvm.run(SmallHeap.class, "-Xmx24m")).containsExactly("7049155", "1028457");
  }
}
