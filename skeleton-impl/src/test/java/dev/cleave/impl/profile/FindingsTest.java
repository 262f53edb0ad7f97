package dev.cleave.impl.profile;

import static dev.cleave.impl.profile.ThreadClock.TIMER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.IndexRange;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.Threshold;
import dev.cleave.WorkerPool;
import dev.cleave.impl.pool.TestPools;
import dev.cleave.internal.WholeProgram;
import dev.cleave.testing.Skeletons;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each form of skeleton is told of the remedy that fits it, and of nothing that it lacks. */
class FindingsTest {
  private static final String TINY = "Most of the time goes on dividing";

  /** A form, what its remedy for tiny nodes must name, and a pattern of what it does not have. */
  enum Kind {
    LAMBDAS("Threshold.auto", "withBase|merge|learnt"),
    LEARNT("Fork", "withBase|merge|Threshold.auto|(raise|[Ll]ower) the threshold"),
    MEMOISED("HashMap", "withBase|merge|Threshold.auto|learnt|smallest"),
    MEMOISED_AUTO("HashMap", "withBase|merge|threshold|learnt"),
    FOLD("Threshold.auto", "withBase|divide\\b|combine"),
    FOLD_WITHOUT_BASE(
        "fold(base, start, merge)", "withBase|divide\\b|combine|threshold|(?<!\\()base"),
    LONGS("raise the threshold", "withBase|divide\\b|combine"),
    RANGES("Recursion.halving()", "withBase|divide\\b|combine|smallest|merge"),
    LEARNT_RANGES("Fork", "withBase|divide\\b|combine|smallest|(raise|[Ll]ower) the threshold"),
    SEARCH("Threshold.auto", "divide\\b|combin|merge|learnt"),
    LEARNT_SEARCH("Fork", "divide\\b|combin|merge|Threshold.auto|(raise|[Ll]ower) the threshold"),
    SEARCH_WITHOUT_BASE("withBase", "divide\\b|combin|merge|threshold|\\bbase");

    final String remedy;
    final String lacks;

    Kind(String remedy, String lacks) {
      this.remedy = remedy;
      this.lacks = lacks;
    }
  }

  /** What the lambdas take, on a tree that halves a range. */
  private record Costs(int leaves, long divide, long leaf, long combine) {}

  private final ThreadClock clock = new ThreadClock();

  /** To its own clock everything is slow, so that no threshold ever rises. */
  @AutoClose
  private final WorkerPool pool =
      TestPools.withClock(
          PoolConfig.builder().workers(1).build(), () -> 100_000 * clock.readings.sum());

  private RecordedProfile profile(Skeleton<?, ?> skeleton, Object problem) {
    return new RecordedProfile(new Recording(skeleton, pool, clock, TIMER).run(problem));
  }

  private RecordedProfile profile(Kind kind, Costs costs) {
    Recursion.OfRange.Split split = (from, to) -> clock.after(costs.divide(), (from + to) / 2);
    Recursion.Children<IndexRange> halves =
        (range, out) -> {
          if (range.to() - range.from() > 1) {
            int middle = split.at(range.from(), range.to());
            out.accept(new IndexRange(range.from(), middle));
            out.accept(new IndexRange(middle, range.to()));
          }
        };
    Threshold<IndexRange> fixed = range -> range.to() - range.from() == 1;
    Threshold<IndexRange> auto = Threshold.auto(range -> range.to() - range.from(), 1);
    Recursion.LongValue<IndexRange> leaf = range -> clock.after(costs.leaf(), 1L);
    Recursion.LongMerge merge = (left, right) -> clock.after(costs.combine(), left + right);
    Recursion.SearchBase<IndexRange> search = (range, out) -> leaf.of(range);
    Skeleton<IndexRange, Long> fold = Recursion.of(halves, fixed).foldLong(leaf, range -> 0, merge);
    Skeleton.Builder<IndexRange, Long> lambdas =
        Skeleton.<IndexRange, Long>builder()
            .divide(fold.divide())
            .base(leaf::of)
            .combine(results -> merge.merge(results.get(0), results.get(1)));
    long size = costs.leaves();
    Skeleton<?, ?> skeleton =
        switch (kind) {
          case LAMBDAS -> lambdas.threshold(fixed).build();
          case LEARNT -> lambdas.threshold(auto).build();
          case MEMOISED -> lambdas.threshold(fixed).build().memoized();
          case MEMOISED_AUTO -> lambdas.threshold(auto).build().memoized();
          case FOLD -> fold;
          case FOLD_WITHOUT_BASE -> Recursion.of(halves).foldLong(leaf, merge);
          case LONGS ->
              Recursion.ofLongs(n -> clock.after(costs.divide(), n / 2), n -> n / 2, n -> n == 1)
                  .foldLong(n -> clock.after(costs.leaf(), n), merge);
          case RANGES ->
              Recursion.ofRanges(split, (from, to) -> to - from == 1)
                  .run(
                      (from, to) -> clock.after(costs.leaf(), from),
                      (from, middle, to) -> merge.merge(from, to));
          case LEARNT_RANGES ->
              Recursion.ofRanges(split)
                  .foldLong((from, to) -> clock.after(costs.leaf(), 1L), merge);
          case SEARCH -> Recursion.of(halves, fixed).withBase(search).findAll(range -> false);
          case LEARNT_SEARCH -> Recursion.of(halves, auto).withBase(search).findAll(range -> false);
          case SEARCH_WITHOUT_BASE ->
              Recursion.of(halves, fixed).findAll(range -> leaf.of(range) == 0);
        };
    return profile(skeleton, kind == Kind.LONGS ? size : new IndexRange(0, costs.leaves()));
  }

  @ParameterizedTest
  @EnumSource
  void tinyNodesComeFirstWithTheRemedyThatFits(Kind kind) {
    Recording.Run run = profile(kind, new Costs(4096, 400, 5, 100)).run;
    RecordedProfile profile = new RecordedProfile(run, List.of("A doubt."));

    assertThat(profile.toString()).startsWith(TINY);
    assertThat(profile.findings().get(0)).contains("tiny nodes: 8191 of them", "often slower than");
    assertThat(profile.findings().get(1)).contains(kind.remedy);
    assertThat(profile.findings().get(2)).isEqualTo("A doubt.");
  }

  @ParameterizedTest
  @EnumSource
  void noFindingNamesWhatTheFormLacks(Kind kind) {
    assertThat(
            Stream.of(
                    new Costs(1, 0, 1000, 0),
                    new Costs(4, 1_000_000, 1000, 1_000_000),
                    new Costs(4, 1000, 1_000_000, 1000),
                    new Costs(64, 10_000, 5, 10_000),
                    new Costs(4096, 400, 5, 100))
                .flatMap(costs -> profile(kind, costs).findings().stream()))
        .anyMatch(finding -> finding.startsWith("The root's"))
        .allSatisfy(finding -> assertThat(finding).doesNotContainPattern(kind.lacks));
  }

  @Test
  void nodesAreNotCalledTinyIfDividingIsRealWorkOrBaseHasMostOfTheTime() {
    for (Costs costs : List.of(new Costs(256, 5000, 5, 100), new Costs(256, 20, 400, 20))) {
      assertThat(profile(Kind.LAMBDAS, costs).toString()).doesNotContain(TINY);
    }
  }

  @Test
  void manyTinyNodesAreNotBlamedForTheTimeOfAFewLargeOnes() {
    Skeleton<IndexRange, Long> partitioning =
        Recursion.ofRanges(
                (from, to) -> clock.after(20L * (to - from), (from + to) / 2),
                (from, to) -> to - from == 1)
            .foldLong((from, to) -> 1, Long::sum);

    assertThat(profile(partitioning, new IndexRange(0, 4096)).toString())
        .doesNotContain(TINY)
        .contains("Only 0% of the work is in base");
  }

  @Test
  void aJobTooShortToLearnIsNotSentToFork() {
    assertThat(profile(Kind.LEARNT, new Costs(64, 400, 5, 100)).toString())
        .contains("too short to learn")
        .doesNotContain("Fork");
  }

  private List<String> findingsOf(Runnable program) {
    return profile(new WholeProgram(program).toSkeleton(), "the program").findings();
  }

  @Test
  void aRunnableIsToldOfNoLambdas() {
    assertThat(findingsOf(() -> clock.after(1_000_000, 0)))
        .containsExactly(
            "The program started no job that could be shared out, so one core does everything.");
    assertThat(
            findingsOf(
                () ->
                    Parallel.current()
                        .reduce(0, 8, 1, (from, to) -> clock.after(1_000_000, 1L), Long::sum)))
        .anyMatch(finding -> finding.startsWith("Nested jobs could do"))
        .noneMatch(finding -> finding.matches(".*(base|threshold|root|tiny).*"));
  }

  @Test
  void aRunnableIsToldFirstOfTinyPiecesInItsJobs() {
    assertThat(findingsOf(() -> Skeletons.FIB.solve(16)).get(0))
        .startsWith("Most of the time goes on tiny pieces of nested jobs");
  }
}
