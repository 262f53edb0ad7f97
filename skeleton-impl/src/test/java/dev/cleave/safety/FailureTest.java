package dev.cleave.safety;

import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cleave.DivideAndConquer;
import dev.cleave.FailureSite;
import dev.cleave.Skeleton;
import dev.cleave.testing.OnEveryPolicy;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Waits;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class FailureTest extends OnEveryPolicy {
  private static final int DEPTH = 12;

  /** A tree numbered like a heap, in which one lambda throws at the given nodes. */
  private static Skeleton<Integer, Long> failing(String lambda, Set<Integer> nodes, Error failure) {
    interface Trap {
      int at(String here, int node);
    }
    Trap trap =
        (here, node) -> {
          if (here.equals(lambda) && nodes.contains(node)) {
            throw failure;
          }
          return node;
        };
    return Skeleton.<Integer, Long>builder()
        .divide(i -> List.of(2 * trap.at("divide", i), 2 * i + 1))
        .combine((i, r) -> trap.at("combine", i) + r.get(0) + r.get(1))
        .base(i -> (long) trap.at("base", i))
        .threshold(i -> trap.at("threshold", i) >= 1 << DEPTH)
        .build();
  }

  @Test
  void aThrowFromAnyLambdaInEitherChildOrBothReachesTheCaller() {
    for (String lambda : List.of("divide", "combine", "base", "threshold")) {
      for (int depth : lambda.equals("base") ? List.of(DEPTH) : List.of(1, DEPTH - 1)) {
        for (int left : List.of(1 << depth, (2 << depth) - 2)) {
          for (Set<Integer> nodes :
              List.of(Set.of(left), Set.of(left + 1), Set.of(left, left + 1))) {
            Error failure = new Error(lambda);
            DivideAndConquer<Integer, Long> job =
                new DivideAndConquer<>(failing(lambda, nodes, failure), 1).on(pool);

            assertThatThrownBy(job::compute).isSameAs(failure);
            FailureSite site = job.getFailureSite().orElseThrow();
            assertThat(site.lambda()).isEqualTo(lambda);
            assertThat(site.depth()).isEqualTo(depth);
            assertThat(site.problem()).isIn(nodes);
            // The note, and no complaint of a combine that was given a missing result.
            assertThat(failure.getSuppressed())
                .extracting(Throwable::getMessage)
                .containsExactly(site.toString());
          }
        }
      }
    }
  }

  @Test
  void waitsForRunningLambdasAndSuppressesTheirFailures() throws Exception {
    RuntimeException first = new RuntimeException("first");
    RuntimeException later = new RuntimeException("later");
    CountDownLatch bothRunning = new CountDownLatch(2);
    CountDownLatch release = new CountDownLatch(1);
    AtomicBoolean released = new AtomicBoolean();
    Waits.Background<Boolean> caller =
        Waits.inBackground(
            () -> {
              Thread self = Thread.currentThread();
              CountDownLatch all = new CountDownLatch(WORKERS);
              DivideAndConquer<?, Long> job =
                  leaves(
                      WORKERS,
                      leaf -> {
                        Waits.meet(all);
                        if (Thread.currentThread() == self) {
                          throw first;
                        }
                        Waits.untilStopped();
                        bothRunning.countDown();
                        Waits.await(release);
                        throw later;
                      });
              assertThatThrownBy(job.on(pool)::compute).isSameAs(first);
              return released.get();
            });

    Waits.await(bothRunning);
    Waits.untilAsleep(caller.thread());
    released.set(true);
    release.countDown();

    assertThat(caller.get()).isTrue();
    assertThat(first.getSuppressed()).containsOnlyOnce(later);
  }

  @Test
  void oneExceptionObjectMayComeFromManyLeavesAndManyJobs() {
    RuntimeException shared = new RuntimeException("shared");
    for (int i = 0; i < 20; i++) {
      CountDownLatch all = new CountDownLatch(WORKERS);
      DivideAndConquer<?, Long> job =
          leaves(
              64,
              leaf -> {
                Waits.meet(all);
                throw shared;
              });
      assertThatThrownBy(job.on(pool)::compute).isSameAs(shared);
    }
    assertThat(shared.getSuppressed()).hasSize(8).doesNotContain(shared);
  }

  @Test
  void aLeafMayOverflowTheStack() {
    assertThatThrownBy(leaves(8, FailureTest::bottomless).on(pool)::compute)
        .isInstanceOf(StackOverflowError.class);
  }

  private static long bottomless(long n) {
    return n < 0 ? 0 : bottomless(n + 1) + 1;
  }

  @Test
  void jobsMayNestUntilTheStackOverflows() throws Exception {
    assertThat(Waits.inBackground(512 * 1024, () -> catchThrowable(this::nestForEver)).get())
        .isInstanceOf(StackOverflowError.class);
  }

  private long nestForEver() {
    return leaves(1, leaf -> nestForEver()).on(pool).maxWorkers(1).compute();
  }

  @Test
  void aHugeOrThrowingToStringDoesNoHarm() {
    record Rude(Supplier<String> text) {
      @Override
      public String toString() {
        return text.get();
      }
    }
    List<Supplier<String>> texts =
        List.of(() -> "x".repeat(5_000_000), () -> "" + bottomless(0), () -> null);
    for (Supplier<String> text : texts) {
      RuntimeException failure = new RuntimeException();
      DivideAndConquer<Rude, Long> job =
          new DivideAndConquer<>(
              problem -> {
                throw failure;
              },
              Skeletons::sum,
              problem -> 0L,
              problem -> false,
              new Rude(text));

      assertThatThrownBy(job.on(pool)::compute).isSameAs(failure);
      assertThat(failure.getSuppressed())
          .singleElement()
          .extracting(Throwable::getMessage)
          .asString()
          .startsWith("divide failed at depth 0")
          .hasSizeLessThan(300);
    }
  }
}
