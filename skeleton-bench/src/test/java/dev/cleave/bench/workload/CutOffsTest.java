package dev.cleave.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Range;
import dev.cleave.Parallel;
import dev.cleave.WorkerPool;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CutOffsTest {
  private final ForkJoinPool pool = new ForkJoinPool(1);

  @AfterEach
  void endPool() {
    pool.shutdown();
  }

  @Test
  void theSurplusRuleTurnsSerialOnceFourTasksAreQueued() {
    List<Boolean> isSerial = new ArrayList<>();
    Runnable queueing =
        () -> {
          for (int queued = 0; queued <= 5; queued++) {
            isSerial.add(CutOffs.isSerial(100, Case.AUTO));
            assertThat(CutOffs.isSerial(100, 99)).isFalse();
            ForkJoinTask<?> unused = ForkJoinTask.adapt(() -> {}).fork();
          }
        };

    // Not by invoke(), which may run the task on this thread.
    CompletableFuture.runAsync(queueing, pool).join();

    assertThat(isSerial).containsExactly(false, false, false, false, true, true);
  }

  @Test
  void aSweepRunsThePeerAcrossItsCutOffsOnFreshInput() {
    Set<Integer> tried = new TreeSet<>();
    AtomicBoolean isFresh = new AtomicBoolean();
    Contest<Long> contest =
        Contest.expecting(() -> 1L)
            .peer(Peer.SERIAL, () -> 1L)
            .resetBy(workers -> isFresh.set(true));
    IntFunction<ForkJoinTask<Long>> taskAt =
        cutOff -> {
          assertThat(isFresh.getAndSet(false)).isTrue();
          tried.add(cutOff);
          return ForkJoinTask.adapt(() -> 1L);
        };

    int best =
        CutOffs.sweep(
            contest,
            Range.closed(2, 12),
            taskAt,
            new Contest.Pools(WorkerPool.common(), Parallel.common(), pool));

    assertThat(tried).contains(2, 4, 8, 12, best).allMatch(cutOff -> 2 <= cutOff && cutOff <= 12);
  }
}
