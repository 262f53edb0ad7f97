package dev.cleave.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.Parallel;
import dev.cleave.Scope;
import dev.cleave.testing.OnEveryPolicy;
import dev.cleave.testing.RandomTree;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Waits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ScopeTest extends OnEveryPolicy {
  private final ThreadLocal<String> syncing = ThreadLocal.withInitial(() -> "");

  /** Hashes a tree, and checks that a thread in a sync meets only that scope's descendants. */
  private long hash(RandomTree tree, String path) {
    String outer = syncing.get();
    assertThat(path).startsWith(outer);
    if (tree.isLeaf()) {
      return tree.seed();
    }
    return Parallel.on(pool)
        .computeInScope(
            scope -> {
              List<Supplier<Long>> results = new ArrayList<>();
              for (RandomTree child : tree.children()) {
                String below = path + results.size() + "/";
                results.add(scope.spawn(() -> hash(child, below)));
              }
              syncing.set(path);
              scope.sync();
              syncing.set(outer);
              return tree.hash(results.stream().map(Supplier::get).toList());
            });
  }

  @Test
  void aSyncRunsOnlyDescendantsAndTheAnswerIsTheSerialOne() throws Exception {
    for (int seed = 1; seed <= 5; seed++) {
      RandomTree tree = new RandomTree(seed, 10_000);

      assertThat(hash(tree, "")).isEqualTo(Skeletons.recurse(RandomTree.HASH, tree));
    }
  }

  @Test
  void invokeRunsItsActionsSideBySide() {
    CountDownLatch all = new CountDownLatch(WORKERS);
    Runnable meet = () -> Waits.meet(all);

    Parallel.on(pool).invoke(Collections.nCopies(WORKERS, meet).toArray(Runnable[]::new));
    Parallel.on(pool).invoke();

    assertThat(all.getCount()).isZero();
  }

  @Test
  void aWaitingSyncHelpsWithAStolenTasksChildren() {
    Parallel two = Parallel.on(pool).withMaxWorkers(2);
    CountDownLatch stolen = new CountDownLatch(2);
    CountDownLatch helped = new CountDownLatch(2);

    two.scope(
        scope -> {
          scope.spawn(
              () -> {
                Waits.meet(stolen);
                two.invoke(() -> Waits.meet(helped), () -> Waits.meet(helped));
              });
          Waits.meet(stolen);
        });

    assertThat(helped.getCount()).isZero();
  }

  @Test
  void aWaitingSyncHelpsThroughScopesThatQueueNothing() {
    Parallel two = Parallel.on(pool).withMaxWorkers(2);
    CountDownLatch stolen = new CountDownLatch(2);
    CountDownLatch helped = new CountDownLatch(2);
    Runnable meet = () -> Waits.meet(helped);

    two.scope(
        scope -> {
          scope.spawn(
              () -> {
                Waits.meet(stolen);
                two.scope(middle -> two.scope(inner -> two.invoke(meet, meet)));
              });
          Waits.meet(stolen);
        });

    assertThat(helped.getCount()).isZero();
  }

  @Test
  void aScopeSpawnsInParallelAgainAfterAnInnerOneEnds() {
    Parallel two = Parallel.on(pool).withMaxWorkers(2);
    CountDownLatch both = new CountDownLatch(2);

    two.scope(
        scope -> {
          two.invoke(() -> {}, () -> {});
          scope.spawn(() -> Waits.meet(both));
          Waits.meet(both);
        });

    assertThat(both.getCount()).isZero();
  }

  // Queued there, it would lie above the inner scope's tasks, and hide them from its sync.
  @Test
  void aSpawnIntoAnOuterScopeIsACall() {
    Parallel parallel = Parallel.on(pool);

    Thread ran =
        parallel.computeInScope(outer -> parallel.computeInScope(inner -> ranAtOnceOn(outer)));

    assertThat(ran).isSameAs(Thread.currentThread());
  }

  @Test
  void aSpawnIntoASiblingScopeOnAnotherThreadIsACall() {
    Parallel two = Parallel.on(pool).withMaxWorkers(2);
    CountDownLatch open = new CountDownLatch(2);
    CountDownLatch spawned = new CountDownLatch(2);
    AtomicReference<Scope> sibling = new AtomicReference<>();
    AtomicReference<Thread> ran = new AtomicReference<>();
    Consumer<Scope> host =
        scope -> {
          scope.spawn(() -> {});
          scope.sync();
          sibling.set(scope);
          Waits.meet(open);
          Waits.meet(spawned);
        };
    Consumer<Scope> visitor =
        scope -> {
          Waits.meet(open);
          ran.set(ranAtOnceOn(sibling.get()));
          Waits.meet(spawned);
        };

    two.invoke(() -> two.scope(host), () -> two.scope(visitor));

    assertThat(ran).hasValue(Thread.currentThread());
  }

  /** Spawns a task, and returns the thread that has run it by then, if any. */
  private static Thread ranAtOnceOn(Scope scope) {
    AtomicReference<Thread> thread = new AtomicReference<>();
    scope.spawn(() -> thread.set(Thread.currentThread()));
    return thread.get();
  }

  @Test
  void tasksMaySpawnIntoTheirOwnScopeOrAnOuterOne() {
    LongAdder leaves = new LongAdder();

    Parallel.on(pool).scope(scope -> branch(scope, 12, leaves));

    assertThat(leaves.sum()).isEqualTo(1 << 12);
  }

  private void branch(Scope scope, int depth, LongAdder leaves) {
    if (depth == 0) {
      leaves.increment();
    } else {
      scope.spawn(() -> branch(scope, depth - 1, leaves));
      Parallel.on(pool).scope(inner -> inner.spawn(() -> branch(scope, depth - 1, leaves)));
    }
  }

  @Test
  void aFailingScopeWaitsForItsRunningTasks() {
    RuntimeException failure = new RuntimeException();
    CountDownLatch running = new CountDownLatch(2);
    AtomicBoolean ended = new AtomicBoolean();
    AtomicBoolean endedFirst = new AtomicBoolean();
    Parallel parallel = Parallel.on(pool);
    Runnable failing =
        () -> {
          Thread owner = Thread.currentThread();
          try {
            parallel.scope(
                scope -> {
                  scope.spawn(
                      () -> {
                        Waits.meet(running);
                        Waits.untilStopped();
                        Waits.untilAsleep(owner);
                        ended.set(true);
                      });
                  Waits.meet(running);
                  throw failure;
                });
          } finally {
            endedFirst.set(ended.get());
          }
        };

    assertThatThrownBy(() -> parallel.invoke(failing))
        .isSameAs(failure)
        .hasNoSuppressedExceptions();
    assertThat(endedFirst).isTrue();
  }

  @Test
  void misuseIsRefused() {
    Parallel parallel = Parallel.on(pool);
    Scope escaped = parallel.computeInScope(scope -> scope);

    assertThatIllegalStateException()
        .isThrownBy(() -> escaped.spawn(() -> {}))
        .withMessageContaining("has ended");
    assertThatIllegalStateException()
        .isThrownBy(() -> parallel.scope(scope -> scope.spawn(scope::sync)))
        .withMessageContaining("own body");
  }
}
