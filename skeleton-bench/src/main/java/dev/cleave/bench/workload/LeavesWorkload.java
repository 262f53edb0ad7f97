package dev.cleave.bench.workload;

import dev.cleave.Skeleton;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;
import java.util.function.IntToLongFunction;

/** A balanced tree over numbered leaves, whose cost is whatever the problem says. */
public final class LeavesWorkload implements Workload<LeavesWorkload.Leaves, Long> {
  /** About a millisecond of dependent arithmetic on a 4 GHz core. */
  private static final int STEPS_PER_MILLISECOND = 650_000;

  private final Leaves all;
  private final long expected;

  /** The leaves from {@code from} up to {@code to}, and what each one computes. */
  public record Leaves(int from, int to, IntToLongFunction leaf) {
    Leaves firstHalf() {
      return new Leaves(from, (from + to) >>> 1, leaf);
    }

    Leaves secondHalf() {
      return new Leaves((from + to) >>> 1, to, leaf);
    }
  }

  public LeavesWorkload(int leaves, IntToLongFunction leaf, long expected) {
    this.all = new Leaves(0, leaves, leaf);
    this.expected = expected;
  }

  /**
   * Returns {@code cheap} leaves of a few nanoseconds, then {@code slow} ones of {@code millis}.
   */
  public static LeavesWorkload cheapThenSlow(int cheap, int slow, int millis) {
    int steps = millis * STEPS_PER_MILLISECOND;
    return new LeavesWorkload(
        cheap + slow, i -> churn(i < cheap ? 1 : steps), cheap * churn(1) + slow * churn(steps));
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

  @Override
  public Skeleton<Leaves, Long> skeleton() {
    return Skeleton.<Leaves, Long>builder()
        .divide(leaves -> List.of(leaves.firstHalf(), leaves.secondHalf()))
        .combine(results -> results.get(0) + results.get(1))
        .base(leaves -> leaves.leaf().applyAsLong(leaves.from()))
        .threshold(leaves -> leaves.to() - leaves.from() == 1)
        .build();
  }

  @Override
  public Leaves problem() {
    return all;
  }

  @Override
  public void check(Long result) {
    Workload.expect(expected, result);
  }

  @Override
  public Long serial() {
    long sum = 0;
    for (int i = all.from(); i < all.to(); i++) {
      sum += all.leaf().applyAsLong(i);
    }
    return sum;
  }

  @Override
  public ForkJoinTask<Long> recursiveTask() {
    return new Task(all);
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
