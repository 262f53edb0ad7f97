package dev.cleave.impl.profile;

import dev.cleave.impl.kernel.Lambda;
import java.util.Arrays;

/**
 * One worker's account of its {@link Walk}s: whether its nodes are small enough for one, and what
 * the walks took. That worker only.
 *
 * <p>A walk knows its own time, but not how that splits between the lambdas. It is split here in
 * the proportions of the few calls that the walks did time, the <em>samples</em>.
 */
@SuppressWarnings("EnumOrdinal") // An array, as in Recorder.
final class Sampling {
  /**
   * Nodes that average under this are walked. Timing one in full takes a quarter as long, but the
   * tiniest take nearly this long until the JIT has compiled them.
   */
  static final long SMALL_NANOS = 2000;

  /** Nodes are judged in windows of this many. */
  static final int WINDOW = 1024;

  /** So many nodes to time first that no walk ever begins. */
  static final long NEVER = Long.MAX_VALUE;

  private final long[] samples = new long[Lambda.values().length];
  private final long[] sampledCalls = new long[samples.length];
  private long toTimeFirst;
  private boolean areNodesSmall;
  private int nodesInWindow;
  private long nanosInWindow;

  /** The nodes that walks came to, and their time. */
  long nodes;

  long work;

  /** The part of that time which was in long stretches, and the longest of those. */
  long hiddenWork;

  long longestHidden;

  /** The samples that took longer than a small node does, and their time. */
  long longSamples;

  long longSampleNanos;

  /** Creates the account of a worker that times {@code timedFirst} nodes before it may walk. */
  Sampling(long timedFirst) {
    toTimeFirst = timedFirst;
  }

  /** Hears of a timed call, which {@code isNewNode} if it is the first on its node. */
  void timed(long nanos, boolean isNewNode) {
    judge(isNewNode ? 1 : 0, nanos);
  }

  /** Hears of a walk, which took {@code hidden} of its {@code nanos} in a long stretch. */
  void walked(int count, long nanos, long hidden) {
    nodes += count;
    work += nanos;
    hiddenWork += hidden;
    longestHidden = Math.max(longestHidden, hidden);
    judge(count, nanos);
  }

  // A window also ends once its nodes cannot be small, so that coarse ones stop the walks at once.
  private void judge(int count, long nanos) {
    toTimeFirst -= count;
    nodesInWindow += count;
    nanosInWindow += nanos;
    if (nodesInWindow >= WINDOW || nanosInWindow >= WINDOW * SMALL_NANOS) {
      areNodesSmall = nanosInWindow < nodesInWindow * SMALL_NANOS;
      nodesInWindow = 0;
      nanosInWindow = 0;
    }
  }

  boolean mayWalk() {
    return areNodesSmall && toTimeFirst <= 0;
  }

  void sampled(Lambda lambda, long nanos) {
    samples[lambda.ordinal()] += Math.max(nanos, 1); // No call is free, whatever the clock says.
    sampledCalls[lambda.ordinal()]++;
    if (nanos > SMALL_NANOS) {
      longSamples++;
      longSampleNanos += nanos;
    }
  }

  /** Returns an estimate of the walks' time in {@code lambda}. */
  long nanosIn(Lambda lambda) {
    long all = Arrays.stream(samples).sum();
    return all == 0 ? 0 : Math.round((double) work * (double) samples[lambda.ordinal()] / all);
  }

  /** Returns an estimate of the walks' average call of {@code lambda}. */
  long nanosPerCall(Lambda lambda) {
    return nanosIn(lambda) / Math.max(sampledCalls[lambda.ordinal()] * Walk.STRETCH, 1);
  }
}
