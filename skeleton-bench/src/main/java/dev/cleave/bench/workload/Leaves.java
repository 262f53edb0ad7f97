package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Contest.expect;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.SERIAL;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.cleave.Skeleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToLongFunction;

/**
 * A balanced tree over numbered leaves of any cost, which shows how soon work spreads.
 *
 * @param to one past the last leaf
 * @param leaf what each leaf computes
 */
record Leaves(int from, int to, IntToLongFunction leaf) {
  /** About a millisecond of dependent arithmetic on a 4 GHz core. */
  private static final int STEPS_PER_MILLISECOND = 650_000;

  private static final int TINY_JOBS = 5_000;
  private static final Duration FALL_ASLEEP = Duration.ofMillis(20);

  private static final Skeleton<Leaves, Long> SKELETON =
      Skeleton.<Leaves, Long>builder()
          .divide(leaves -> List.of(leaves.firstHalf(), leaves.secondHalf()))
          .combine(results -> results.get(0) + results.get(1))
          .base(leaves -> leaves.leaf().applyAsLong(leaves.from()))
          .threshold(leaves -> leaves.to() - leaves.from() == 1)
          .build();

  /** Size leaves of about 100 ms. */
  static Contest<Long> slow(Case trial) {
    return churning(0, trial.count(), 100);
  }

  /** The same, straight after thousands of tiny jobs of the same skeleton. */
  static Contest<Long> slowAfterTinyJobs(Case trial) {
    Leaves tiny = new Leaves(0, 8, cost(8, 0));
    return slow(trial)
        .resetBy(
            pool -> {
              for (int i = 0; i < TINY_JOBS; i++) {
                expect(8 * churn(1), SKELETON.solve(tiny, pool));
              }
            });
  }

  /** A million leaves of a few nanoseconds, then size leaves of about 5 ms. */
  static Contest<Long> cheapThenSlow(Case trial) {
    return churning(1_000_000, trial.count(), 5);
  }

  /** Two leaves that wait for each other, on a pool that has gone to sleep. */
  static Contest<Long> meeting(Case trial) {
    AtomicInteger arrived = new AtomicInteger();
    IntToLongFunction meet =
        leaf -> {
          arrived.incrementAndGet();
          while (arrived.get() < 2) {
            Thread.onSpinWait();
          }
          return 1;
        };
    return new Leaves(0, 2, meet)
        .contest(2)
        .resetBy(
            pool -> {
              arrived.set(0);
              Uninterruptibles.sleepUninterruptibly(FALL_ASLEEP);
            });
  }

  private static Contest<Long> churning(int cheap, int slow, int millis) {
    int steps = millis * STEPS_PER_MILLISECOND;
    Leaves all = new Leaves(0, cheap + slow, cost(cheap, steps));
    return all.contest(cheap * churn(1) + slow * churn(steps)).peer(SERIAL, all::serial);
  }

  private static IntToLongFunction cost(int cheap, int steps) {
    return i -> churn(i < cheap ? 1 : steps);
  }

  // Marsaglia's xorshift, in which each step needs the one before.
  private static long churn(int steps) {
    long x = 1;
    for (int i = 0; i < steps; i++) {
      x ^= x << 13;
      x ^= x >>> 7;
      x ^= x << 17;
    }
    return x;
  }

  private Contest<Long> contest(long expected) {
    return Contest.expecting(() -> expected)
        .skeleton(PLAIN, at -> SKELETON, () -> this)
        .task(FORK_JOIN, at -> new Task(this));
  }

  private long serial() {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += leaf.applyAsLong(i);
    }
    return sum;
  }

  private Leaves firstHalf() {
    return new Leaves(from, (from + to) >>> 1, leaf);
  }

  private Leaves secondHalf() {
    return new Leaves((from + to) >>> 1, to, leaf);
  }

  private static final class Task extends RecursiveTask<Long> {
    private final Leaves leaves;

    Task(Leaves leaves) {
      this.leaves = leaves;
    }

    @Override
    protected Long compute() {
      if (leaves.to() - leaves.from() == 1) {
        return leaves.leaf().applyAsLong(leaves.from());
      }
      Task forked = new Task(leaves.secondHalf());
      forked.fork();
      return new Task(leaves.firstHalf()).compute() + forked.join();
    }
  }
}
