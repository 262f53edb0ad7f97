package dev.cleave.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Forms;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Waits;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MemoTest {
  @AutoClose
  private final WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(2).build());

  @Test
  void aWorkerThatMeetsAKeyInProgressGoesOnToOtherWork() {
    CountDownLatch lastSolved = new CountDownLatch(1);
    Map<String, List<String>> children =
        Map.of("root", List.of("slow", "other"), "other", List.of("slow", "last"));
    Skeleton<String, String> skeleton =
        Recursion.<String>of(
                (name, out) -> children.get(name).forEach(out), name -> !children.containsKey(name))
            .<String>fold(
                name -> {
                  if (name.equals("slow")) {
                    Waits.await(lastSolved);
                  }
                  lastSolved.countDown();
                  return name;
                },
                name -> "",
                (left, right) -> left + "(" + right + ")");
    assertThat(skeleton.memoized().solve("root", pool)).isEqualTo("(slow)((slow)(last))");
  }

  @Test
  void aNullResultIsSharedLikeAnyOther() {
    DivideAndConquer<Long, Object> job =
        new DivideAndConquer<>(
            Recursion.ofLongs(n -> n - 1, n -> n - 2, n -> n < 2)
                .fold(n -> null, (a, b) -> null)
                .memoized(),
            80L);
    assertThat(job.on(pool).compute()).isNull();
    assertThat(job.getStats().leaves()).isEqualTo(2);
    assertThat(job.getStats().divides()).isEqualTo(79);
  }

  @Test
  void theTableGoesWhenTheJobEnds() {
    List<Reference<Object>> keys = new CopyOnWriteArrayList<>();
    DivideAndConquer<Integer, Long> job =
        new DivideAndConquer<>(
            Skeletons.FIB.memoized(
                n -> {
                  Object key = new ArrayList<>(List.of(n));
                  keys.add(new WeakReference<>(key));
                  return key;
                }),
            10);
    job.on(pool).compute();
    keys.forEach(Waits::untilCollected);
    assertThat(job.getResult()).isEqualTo(55);
  }

  @Test
  void aBadKeyIsNamed() {
    DivideAndConquer<Integer, Long> job =
        new DivideAndConquer<>(Skeletons.FIB.memoized(n -> n == 3 ? null : n), 4);
    assertThatThrownBy(job.on(pool)::compute)
        .isInstanceOf(SkeletonException.class)
        .hasMessage("key returned null");
    assertThat(job.getFailureSite().orElseThrow())
        .hasToString("key failed at depth 1 on problem 3");
  }

  @Test
  void whatHasNoResultsToShareIsRefusedByName() {
    Recursion<Integer> tree = Forms.binary(1);
    Map<String, Skeleton<?, ?>> skeletons =
        Map.of(
            "findFirst", tree.findFirst(n -> true),
            "findAny", tree.findAny(n -> true),
            "maximize", tree.maximize(n -> true, n -> 1, n -> 1),
            "minimize", tree.minimize(n -> true, n -> 1, n -> 1),
            "run", Recursion.halving(1).run((from, to) -> {}));
    skeletons.forEach(
        (name, skeleton) ->
            assertThatThrownBy(skeleton::memoized)
                .isInstanceOf(UnsupportedOperationException.class)
                .hasMessageStartingWith(name + " cannot be memoized"));
  }
}
