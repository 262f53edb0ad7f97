package dev.cleave.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.ContextCarrier;
import dev.cleave.Parallel;
import dev.cleave.SkeletonException;
import dev.cleave.TaskGraph;
import dev.cleave.TaskGraph.Node;
import dev.cleave.WorkerPool;
import dev.cleave.testing.OnEveryPolicy;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TasksTest extends OnEveryPolicy {
  @Test
  void aWorkPoolProcessesWhatItsItemsAdd() {
    LongAdder processed = new LongAdder();

    Parallel.on(pool)
        .<Integer>workPool(
            List.of(10, 0, 12),
            (depth, more) -> {
              processed.increment();
              IntStream.range(0, depth == 0 ? 0 : 2).forEach(child -> more.accept(depth - 1));
            });

    assertThat(processed.sum()).isEqualTo(2047 + 1 + 8191);
  }

  @Test
  void aFarmKeepsTheOrderWhenLaterItemsFinishFirst() {
    CountDownLatch thirdDone = new CountDownLatch(1);
    List<Integer> results = new ArrayList<>();

    Parallel.on(pool)
        .farm(
            IntStream.range(0, 2000).iterator(),
            i -> {
              if (i == 0) {
                Waits.await(thirdDone);
              } else if (i == 2) {
                thirdDone.countDown();
              }
              return i == 1 ? null : -i;
            },
            results::add);

    assertThat(results)
        .isEqualTo(IntStream.range(0, 2000).mapToObj(i -> i == 1 ? null : -i).toList());
  }

  @Test
  void aPipelineKeepsItsStagesPromisesAndItsCap() {
    for (int cap : new int[] {1, 5}) {
      AtomicInteger inFlight = new AtomicInteger();
      AtomicInteger inSerialStage = new AtomicInteger();
      List<String> inOrder = new ArrayList<>();

      Parallel.on(pool)
          .pipeline(
              IntStream.range(0, 3000)
                  .peek(i -> assertThat(inFlight.incrementAndGet()).isLessThanOrEqualTo(cap))
                  .iterator(),
              cap)
          .parallel(i -> 2L * i)
          .serialAnyOrder(
              n -> {
                assertThat(inSerialStage.incrementAndGet()).isEqualTo(1);
                return n + inSerialStage.decrementAndGet();
              })
          .serialInOrder(n -> inOrder.add("#" + n))
          .parallel(added -> inFlight.decrementAndGet())
          .run();

      assertThat(inOrder).isEqualTo(IntStream.range(0, 3000).mapToObj(i -> "#" + 2 * i).toList());
    }
  }

  @Test
  void anAnyOrderStageDoesNotWaitForAnEarlierItem() {
    CountDownLatch secondPassed = new CountDownLatch(1);
    List<Integer> arrivals = new ArrayList<>();

    Parallel.on(pool)
        .pipeline(List.of(0, 1).iterator(), 2)
        .parallel(
            i -> {
              Waits.await(i == 0 ? secondPassed : new CountDownLatch(0));
              return i;
            })
        .serialAnyOrder(arrivals::add)
        .parallel(
            added -> {
              secondPassed.countDown();
              return added;
            })
        .run();

    assertThat(arrivals).containsExactly(1, 0);
  }

  @Test
  void aGraphsTasksGetTheResultsThatTheyName() {
    TaskGraph graph = Parallel.on(pool).graph();
    CountDownLatch branches = new CountDownLatch(2);
    Node<Integer> top = graph.add(() -> 6);
    List<Node<Integer>> sides = new ArrayList<>();
    for (int factor : new int[] {10, 100}) {
      sides.add(
          graph.add(
              top,
              n -> {
                Waits.meet(branches);
                return n * factor;
              }));
    }
    Node<Integer> nothing = graph.add(top, top, (a, b) -> null);
    Node<String> all = graph.add(List.of(sides.get(1), nothing, sides.get(0)), List::toString);
    assertThatIllegalStateException().isThrownBy(all::result);

    graph.run();

    assertThat(all.result()).isEqualTo("[600, null, 60]");
    assertThatIllegalStateException().isThrownBy(graph::run);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Parallel.on(pool).graph().add(top, n -> n));
  }

  @Test
  void aRegionsMembersSeeEachOthersWritesAfterABarrier() {
    int[] written = new int[WORKERS];

    Parallel.on(pool)
        .region(
            100,
            member -> {
              assertThat(member.teamSize()).isEqualTo(WORKERS);
              for (int round = 1; round <= 50; round++) {
                written[member.id()] = round;
                member.barrier();
                assertThat(written).containsOnly(round);
                member.barrier();
              }
            });

    assertThat(written).containsOnly(50);
  }

  @Test
  void aNestedTeamGetsTheWorkersThatAreFree() {
    Parallel parallel = Parallel.on(pool);
    for (int outer = 1; outer <= WORKERS; outer++) {
      Set<Integer> sizes = ConcurrentHashMap.newKeySet();
      untilBusyThreads(0);

      parallel.region(
          outer,
          member -> {
            if (member.id() == 0) {
              untilBusyThreads(member.teamSize() - 1);
              parallel.region(WORKERS, inner -> sizes.add(inner.teamSize()));
            }
            member.barrier();
          });

      assertThat(sizes).containsExactly(1 + WORKERS - outer);
    }
  }

  // A thread that answered a call for help too late is not free until it has left that job.
  private void untilBusyThreads(int count) {
    Waits.until(count + " threads are busy", () -> pool.stats().busyThreads() == count);
  }

  @Test
  void aThreadWithNoTaskInTheOuterJobCostsANestedTeamNoMember() {
    CountDownLatch seated = new CountDownLatch(1);
    CountDownLatch teamDone = new CountDownLatch(1);
    ContextCarrier holdsTheFirstHelper =
        () ->
            work -> {
              if (seated.getCount() > 0) {
                seated.countDown();
                Waits.await(teamDone);
              }
              work.run();
            };
    Set<Integer> sizes = ConcurrentHashMap.newKeySet();

    try (WorkerPool held = poolWith(holdsTheFirstHelper)) {
      Parallel parallel = Parallel.on(held);
      Skeletons.leaves(
              2,
              leaf -> {
                Waits.await(seated);
                if (teamDone.getCount() > 0) {
                  parallel.region(2 * WORKERS, member -> sizes.add(member.teamSize()));
                  teamDone.countDown();
                }
                return 0L;
              })
          .on(held)
          .maxWorkers(2)
          .compute();
    }

    assertThat(sizes).containsExactly(WORKERS);
  }

  @Test
  void aTeamIsTheCallerAloneWhenThePoolIsBlocked() throws Exception {
    CountDownLatch blocked = new CountDownLatch(WORKERS + 1);
    CountDownLatch release = new CountDownLatch(1);
    Skeletons.leaves(
            WORKERS,
            leaf -> {
              Waits.meet(blocked);
              Waits.await(release);
              return 0L;
            })
        .on(pool)
        .computeAsync();
    Waits.meet(blocked);
    List<Integer> sizes = new ArrayList<>();

    Parallel.on(pool).region(WORKERS, member -> sizes.add(member.teamSize()));
    release.countDown();

    assertThat(sizes).containsExactly(1);
  }

  @Test
  void aMemberThatFailsOrReturnsReleasesThoseAtTheBarrier() {
    RuntimeException failure = new RuntimeException();
    Parallel parallel = Parallel.on(pool);

    assertThatThrownBy(
            () ->
                parallel.region(
                    WORKERS,
                    member -> {
                      if (member.id() == 1) {
                        throw failure;
                      }
                      member.barrier();
                      throw new AssertionError("passed the barrier");
                    }))
        .isSameAs(failure)
        .hasNoSuppressedExceptions();
    assertThatThrownBy(
            () ->
                parallel.region(
                    WORKERS,
                    member -> IntStream.range(0, member.id()).forEach(i -> member.barrier())))
        .isInstanceOf(SkeletonException.class)
        .hasMessageContaining("returned");
  }
}
