package dev.cleave.impl.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.QueueStrategy;
import dev.cleave.testing.Waits;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The contract of every queue. */
@ParameterizedClass
@EnumSource(QueueStrategy.class)
class WorkQueueTest {
  @Parameter QueueStrategy strategy;

  @Test
  void behavesLikeADequeThroughGrowthAndWrapAround() {
    WorkQueue<Integer> queue = WorkQueues.create(strategy, null);
    Deque<Integer> model = new ArrayDeque<>();
    Random random = new Random(1);
    for (int i = 0; i < 50_000; i++) {
      int pushes = i / 5_000 % 2 == 0 ? 6 : 3;
      if (random.nextInt(10) < pushes) {
        queue.push(i);
        model.addLast(i);
      } else if (random.nextBoolean()) {
        assertThat(queue.pop()).isEqualTo(model.pollLast());
      } else {
        assertThat(queue.steal()).isEqualTo(model.pollFirst());
      }
      assertThat(queue.size()).isEqualTo(model.size());
    }
  }

  @Test
  void takesATaskAtEitherEndOnlyIfItIsWanted() {
    WorkQueue<Integer> queue = WorkQueues.create(strategy, null);
    List.of(1, 2, 3).forEach(queue::push);

    assertThat(queue.popIf(task -> false)).isNull();
    assertThat(queue.stealIf(task -> false)).isNull();
    assertThat(queue.popIf(task -> task == 3)).isEqualTo(3);
    assertThat(queue.stealIf(task -> task == 1)).isEqualTo(1);
    assertThat(queue.size()).isEqualTo(1);
  }

  @Test
  void isOneQueueForAllWorkersOnlyWhenShared() {
    WorkQueue<String> first = WorkQueues.create(strategy, null);
    first.push("task");

    assertThat(WorkQueues.create(strategy, first).pop())
        .isEqualTo(strategy == QueueStrategy.SHARED ? "task" : null);
  }

  @Test
  void forgetsWhatItHasHandedOut() {
    WorkQueue<Object> queue = WorkQueues.create(strategy, null);
    IntStream.range(0, 100).forEach(i -> queue.push(new Object()));
    List<Reference<Object>> taken = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      taken.add(new WeakReference<>(i % 2 == 0 ? queue.steal() : queue.pop()));
    }

    Waits.untilCollected(taken.get(0));

    assertThat(taken).allMatch(task -> task.get() == null);
    assertThat(queue.size()).isZero();
  }

  @Test
  void handsOutEachTaskOnceAmongThieves() throws Exception {
    int tasks = 300_000;
    WorkQueue<Integer> queue = WorkQueues.create(strategy, null);
    AtomicBoolean done = new AtomicBoolean();
    List<Waits.Background<List<Integer>>> thieves = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      thieves.add(
          Waits.inBackground(
              () -> {
                List<Integer> stolen = new ArrayList<>();
                while (!done.get() || queue.size() > 0) {
                  keep(queue.steal(), stolen);
                }
                return stolen;
              }));
    }
    List<Integer> taken = new ArrayList<>();
    Random random = new Random(2);
    for (int i = 0; i < tasks; i++) {
      queue.push(i);
      if (random.nextInt(3) > 0) {
        keep(queue.pop(), taken);
      }
    }
    done.set(true);
    for (Waits.Background<List<Integer>> thief : thieves) {
      taken.addAll(thief.get());
    }

    assertThat(taken.stream().mapToInt(i -> i).sorted().toArray())
        .isEqualTo(IntStream.range(0, tasks).toArray());
  }

  private static void keep(Integer task, List<Integer> tasks) {
    if (task != null) {
      tasks.add(task);
    }
  }
}
