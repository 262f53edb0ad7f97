package dev.cleave.contract;

import static dev.cleave.testing.Skeletons.ENDLESS;
import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cleave.CurrentJob;
import dev.cleave.DeadlineException;
import dev.cleave.DivideAndConquer;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.testing.RandomTree;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Skeletons.Span;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What every engine promises. Nothing here assumes that the lambdas share a heap. */
public abstract class EngineContract extends FormsContract {

  @Test
  void solvesFibAndCountsItsTree() {
    DivideAndConquer<Integer, Long> job = fib(22).on(engine());

    assertThat(job.compute()).isEqualTo(17_711);
    assertThat(job.getResult()).isEqualTo(17_711);
    assertThat(job.getStats().leaves()).isEqualTo(28_657);
    assertThat(job.getStats().divides()).isEqualTo(28_656);
    assertThat(job.getStats().elapsed()).isPositive();
    assertThat(job.getFailureSite()).isEmpty();
    assertThat(job.cancel()).isFalse();
  }

  @Test
  void solvesARootThatIsALeaf() {
    assertThat(fib(1).on(engine()).compute()).isEqualTo(1);
  }

  @Test
  void equalsTheSerialElisionOnRandomTrees() throws Exception {
    for (int seed = 1; seed <= 4; seed++) {
      RandomTree tree = new RandomTree(seed, 5_000);
      assertThat(new DivideAndConquer<>(RandomTree.HASH, tree).on(engine()).compute())
          .isEqualTo(Skeletons.recurse(RandomTree.HASH, tree));
    }
  }

  @Test
  void addsDoublesToTheSameBits() throws Exception {
    Skeleton<Span, Double> harmonic =
        Skeleton.<Span, Double>builder()
            .divide(Span::halves)
            .combine(r -> r.get(0) + r.get(1))
            .base(span -> 1.0 / (double) span.to())
            .threshold(span -> span.to() - span.from() == 1)
            .build();
    Span all = new Span(0, 30_001);

    assertThat(new DivideAndConquer<>(harmonic, all).on(engine()).compute())
        .isEqualTo(Skeletons.recurse(harmonic, all));
  }

  @Test
  void passesNullResults() {
    DivideAndConquer<Integer, String> job =
        new DivideAndConquer<>(
            n -> Collections.nCopies(1 + n % 3, n - 1),
            r -> r.stream().allMatch(result -> result == null) ? null : "not null",
            n -> null,
            n -> n == 0,
            10);

    assertThat(job.on(engine()).compute()).isNull();
  }

  @Test
  void givesCombineAnEmptyListForNoSubproblems() {
    DivideAndConquer<Integer, String> job =
        new DivideAndConquer<>(n -> List.of(), Object::toString, n -> "leaf", n -> false, 0);

    assertThat(job.on(engine()).compute()).isEqualTo("[]");
  }

  @Test
  void letsCombineKeepItsList() throws Exception {
    Skeleton<RandomTree, Object> nested =
        Skeleton.<RandomTree, Object>builder()
            .divide(RandomTree::children)
            .combine(results -> results)
            .base(RandomTree::seed)
            .threshold(RandomTree::isLeaf)
            .build();
    RandomTree tree = new RandomTree(7, 3_000);

    assertThat(new DivideAndConquer<>(nested, tree).on(engine()).compute())
        .isEqualTo(Skeletons.recurse(nested, tree));
  }

  @Test
  void keepsTheOrderOfAWideNode() {
    List<Integer> children = IntStream.range(0, 10_000).boxed().toList();
    DivideAndConquer<Integer, List<Integer>> job =
        new DivideAndConquer<>(
            root -> children,
            results -> new ArrayList<>(results.stream().flatMap(List::stream).toList()),
            n -> List.of(n),
            n -> n >= 0,
            -1);

    assertThat(job.on(engine()).compute()).isEqualTo(children);
  }

  @Test
  void spendsNoStackOnDepth() {
    DivideAndConquer<Integer, Long> job =
        new DivideAndConquer<>(
            n -> List.of(n - 1, 0), Skeletons::sum, n -> 1L, n -> n == 0, 30_000);

    assertThat(job.on(engine()).compute()).isEqualTo(30_001);
  }

  @Test
  void refusesANullListAndANullSubproblem() {
    List<List<Integer>> bad =
        Arrays.asList(
            null,
            Collections.singletonList(null),
            Arrays.asList(null, 0),
            Arrays.asList(0, null),
            Arrays.asList(0, 0, null));
    for (List<Integer> children : bad) {
      DivideAndConquer<Integer, Long> job =
          new DivideAndConquer<>(
              n -> n == 1 ? children : List.of(n - 1, n - 1),
              Skeletons::sum,
              n -> 1L,
              n -> n == 0,
              8);

      assertThatThrownBy(job.on(engine())::compute)
          .isInstanceOf(SkeletonException.class)
          .hasMessageContaining("divide returned");
    }
  }

  @Test
  void throwsALambdasExceptionEveryTimeAndSaysWhere() {
    DivideAndConquer<Span, Long> job = leaves(1024, leaf -> 1 / (leaf - 700)).on(engine());

    Throwable thrown = catchThrowable(job::compute);

    assertThat(thrown).isExactlyInstanceOf(ArithmeticException.class);
    assertThatThrownBy(job::compute).isSameAs(thrown);
    assertThatThrownBy(job::getResult).isSameAs(thrown);
    assertThatThrownBy(job.computeAsync()::join).cause().isSameAs(thrown);
    assertThat(job.getFailureSite().orElseThrow())
        .hasToString("base failed at depth 10 on problem Span[from=700, to=701]");
  }

  @Test
  void wrapsACheckedException() {
    DivideAndConquer<Span, Long> job =
        leaves(
            1024,
            leaf -> {
              throw new IOException("disk");
            });

    assertThatThrownBy(job.on(engine())::compute)
        .isInstanceOf(SkeletonException.class)
        .hasMessageContaining("base")
        .cause()
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("disk");
  }

  @Test
  void computesAsynchronously() {
    DivideAndConquer<Integer, Long> job = fib(18).on(engine());

    assertThat(job.computeAsync()).isSameAs(job.computeAsync());
    assertThat(job.getResult()).isEqualTo(2584);
    assertThat(job.computeAsync()).isCompletedWithValue(2584L);
  }

  @Test
  void theFutureOfAFailedJobIsDoneWithTheSameException() {
    DivideAndConquer<Span, Long> job = leaves(64, leaf -> 1L / (leaf - 7)).on(engine());
    CompletableFuture<Long> future = job.computeAsync();

    Throwable thrown = catchThrowable(job::getResult);

    assertThat(thrown).isExactlyInstanceOf(ArithmeticException.class);
    assertThat(catchThrowable(() -> future.getNow(0L))).cause().isSameAs(thrown);
    assertThat(thrown.getSuppressed())
        .extracting(Throwable::getMessage)
        .containsExactly(job.getFailureSite().orElseThrow().toString());
  }

  @Test
  void stopsAtItsTimeout() {
    DivideAndConquer<Span, Long> job = leaves(ENDLESS, leaf -> 1L).timeout(Duration.ofMillis(10));

    assertThatThrownBy(job.on(engine())::compute).isInstanceOf(DeadlineException.class);
  }

  @Test
  void stopsForAnInterruptedCallerAndKeepsTheFlag() {
    Thread.currentThread().interrupt();

    assertThatThrownBy(leaves(ENDLESS, leaf -> 1L).on(engine())::compute)
        .isExactlyInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void endsEarlyWithALambdasAnswer() {
    DivideAndConquer<Span, Long> job =
        leaves(ENDLESS, leaf -> leaf == 5000 && CurrentJob.finishWith(-42L) ? 7L : 1L);

    assertThat(job.on(engine()).compute()).isEqualTo(-42);
  }
}
