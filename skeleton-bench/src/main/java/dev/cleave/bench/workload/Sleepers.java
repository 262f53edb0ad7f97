package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Form.FORK;
import static dev.cleave.bench.workload.Form.INVOKE;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Form.SCOPE;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.SERIAL;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.cleave.CurrentJob;
import dev.cleave.Fork;
import dev.cleave.IndexRange;
import dev.cleave.Parallel;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import java.time.Duration;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveAction;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Leaves that sleep. They need no core, so a small machine can show how work spreads over many
 * threads. An instance counts the leaves that have woken.
 */
final class Sleepers {
  private final AtomicInteger woken = new AtomicInteger();

  private Sleepers() {}

  /** Size leaves that each wait 10 ms, and say so to their pool. */
  static Contest<Long> blocking(Case trial) {
    int n = trial.count();
    Skeleton<IndexRange, Long> leaves =
        Recursion.halving(1).foldLong((from, to) -> CurrentJob.blocking(Blocker::sleep), Long::sum);
    return Contest.expecting(() -> (long) n)
        .skeleton(PLAIN, at -> leaves, () -> new IndexRange(0, n))
        .task(FORK_JOIN, at -> new Blocker(n));
  }

  /** A binary tree, size levels deep, of leaves that hold their workers for 2 ms. */
  static Contest<Integer> tree(Case trial) {
    int depth = trial.count();
    Sleepers tree = new Sleepers();
    return Contest.expecting(() -> 1 << depth)
        .cleave(
            FORK, tree.counting(on -> Fork.run(on.parallel(), fork -> tree.forking(fork, depth))))
        .cleave(INVOKE, tree.counting(on -> tree.invoking(on.parallel(), depth)))
        .cleave(SCOPE, tree.counting(on -> tree.spawning(on.parallel(), depth)))
        .peer(SERIAL, tree.counting(on -> tree.serial(depth)))
        .peer(FORK_JOIN, tree.counting(on -> on.forkJoin().invoke(tree.new Task(depth))));
  }

  private Function<Contest.Pools, Integer> counting(Consumer<Contest.Pools> walk) {
    return pools -> {
      walk.accept(pools);
      return woken.getAndSet(0);
    };
  }

  private void leaf() {
    Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(2));
    woken.incrementAndGet();
  }

  private void serial(int depth) {
    for (int leaves = 1 << depth; leaves > 0; leaves--) {
      leaf();
    }
  }

  private void forking(Fork fork, int depth) {
    if (depth == 0) {
      leaf();
    } else if (!fork.isWanted()) {
      forking(fork, depth - 1);
      forking(fork, depth - 1);
    } else {
      fork.join(f -> forking(f, depth - 1), f -> forking(f, depth - 1));
    }
  }

  private void invoking(Parallel parallel, int depth) {
    if (depth == 0) {
      leaf();
    } else {
      parallel.invoke(() -> invoking(parallel, depth - 1), () -> invoking(parallel, depth - 1));
    }
  }

  private void spawning(Parallel parallel, int depth) {
    if (depth == 0) {
      leaf();
    } else {
      parallel.scope(
          scope -> {
            scope.spawn(() -> spawning(parallel, depth - 1));
            spawning(parallel, depth - 1);
          });
    }
  }

  private final class Task extends RecursiveAction {
    private final int depth;

    Task(int depth) {
      this.depth = depth;
    }

    @Override
    protected void compute() {
      if (depth == 0) {
        leaf();
      } else {
        invokeAll(new Task(depth - 1), new Task(depth - 1));
      }
    }
  }

  /** The peer's leaves, which wait under {@code managedBlock}. */
  private static final class Blocker extends RecursiveTask<Long>
      implements ForkJoinPool.ManagedBlocker {
    private final int leaves;
    private long slept;

    Blocker(int leaves) {
      this.leaves = leaves;
    }

    static long sleep() throws InterruptedException {
      Thread.sleep(10);
      return 1;
    }

    @Override
    protected Long compute() {
      if (leaves > 1) {
        Blocker half = new Blocker(leaves / 2);
        half.fork();
        return new Blocker(leaves - leaves / 2).compute() + half.join();
      }
      try {
        ForkJoinPool.managedBlock(this);
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
      return slept;
    }

    @Override
    public boolean block() throws InterruptedException {
      slept = sleep();
      return true;
    }

    @Override
    public boolean isReleasable() {
      return slept > 0;
    }
  }
}
