package dev.cleave.impl.profile;

import dev.cleave.impl.kernel.Lambda;
import dev.cleave.impl.worker.Meter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What one worker of a profiled run did, in a fixed amount of memory. That worker only. */
@SuppressWarnings("EnumOrdinal") // Arrays, since this runs between any two lambdas.
final class Recorder {
  static final int MAX_DEPTH = 1023;
  private static final int MAX_STEALS = 2000;

  /** A call this long may hold a pause of the collector's or the operating system's. */
  private static final long SUSPECT_NANOS = 20_000;

  /**
   * A pause is rare. If more than one call in this many leaves the processor, the lambda blocks.
   */
  private static final int CALLS_PER_PAUSE = 200;

  /** The same for the stretches of a walk, each of which has some hundreds of calls. */
  private static final int STRETCHES_PER_PAUSE = 4;

  /** A call under this does little more than make a node, or pass its result on. */
  static final long TINY_NANOS = 500;

  private static final long SYNC_NANOS = 100_000;

  record Steal(long at, int victim, int depth) {}

  final long[] nodesByDepth = new long[MAX_DEPTH + 1];
  final Histogram leafTimes = new Histogram();
  final Timeline timeline = new Timeline();
  final List<Steal> firstSteals = new ArrayList<>();
  final Sampling sampling;
  final LongSupplier tasks;
  int deepest;
  long leaves;
  long steals;
  long work;

  /** The longest span of a leaf, and the work of nested jobs that lay off the lambdas' spans. */
  long longestLeafSpan;

  long nestedWork;

  /** The part of the latest call that its nested jobs could have done in parallel. */
  long saved;

  private final SpanMeter meter;
  private final LongCalls longCalls;
  private final Clock clock;
  private final long timerCost;
  private final long[] nanos = new long[Lambda.values().length];
  private final long[] calls = new long[nanos.length];
  private final long[] absences = new long[nanos.length];

  /**
   * The stretches of walks, those that were mostly off the processor, and the last other's time.
   */
  private long stretches;

  private long absentStretches;
  private long usualStretch;

  /** The readings of the clock since a walk's stretch began. */
  private int readings;

  private long sampleBegan;
  private long timedOverhead;

  private @Nullable Thread syncedThread;
  private long syncedAt;
  private long syncedThreadNanos;

  Recorder(Clock clock, long timerCost, LongSupplier tasks, LongCalls longCalls, long timedFirst) {
    sampling = new Sampling(timedFirst);
    this.longCalls = longCalls;
    meter = new SpanMeter(clock);
    this.clock = clock;
    this.timerCost = timerCost;
    this.tasks = tasks;
  }

  void reached(int depth) {
    nodesByDepth[Math.min(depth, MAX_DEPTH)]++;
    if (depth > deepest) { // A store for each node could share a cache line with another worker.
      deepest = depth;
    }
  }

  /** Returns the time at which a call begins. */
  long begin() {
    Meter.Current.set(meter);
    long now = clock.nanos();
    if (now - syncedAt > SYNC_NANOS || syncedThread != Thread.currentThread()) {
      absenceSinceSync(now);
      return clock.nanos();
    }
    return now;
  }

  /**
   * Records a call that has just ended, and returns what it took by itself.
   *
   * @param path the same number for this call's node in every run
   */
  long end(Lambda lambda, long begun, long path) {
    long now = clock.nanos();
    Meter.Current.set(null);
    int i = lambda.ordinal();
    long taken = now - begun - timerCost;
    if (taken > SUSPECT_NANOS) {
      long absence = absenceSinceSync(now);
      // One pause inside one cheap leaf would otherwise be most of the span.
      if (absence > taken / 2 && ++absences[i] <= calls[i] / CALLS_PER_PAUSE) {
        taken = Math.max(taken - absence, nanos[i] / calls[i]);
      }
      if (longCalls.isPause(31 * path + i, taken)) {
        taken = Math.min(nanos[i] / Math.max(calls[i], 1), SUSPECT_NANOS);
      }
    }
    taken = Math.max(taken, 0);
    saved = Math.max(0, Math.min(meter.takeSaved(), taken));
    nestedWork += saved;
    calls[i]++;
    nanos[i] += taken;
    work += taken;
    timedOverhead += isOverhead(lambda, taken) ? taken : 0;
    sampling.timed(taken, /* isNewNode= */ lambda == Lambda.THRESHOLD);
    timeline.add(begun, now);
    return taken;
  }

  /** Reads the clock in a walk. */
  long now() {
    readings++;
    return clock.nanos();
  }

  /** Hears that a walk begins a call that it times. */
  void beginSample() {
    sampleBegan = now();
  }

  /**
   * Records that call, and begins the next.
   *
   * @param standsFor how many nodes the walk comes to for each that it times
   */
  void endSample(Lambda lambda, int standsFor) {
    long taken = Math.max(now() - sampleBegan - timerCost, 0);
    // One pause would outweigh all the other samples. The stretch accounts for a long call.
    if (taken < standsFor * Sampling.SMALL_NANOS) {
      sampling.sampled(lambda, taken);
      if (lambda == Lambda.BASE) {
        leafTimes.add(taken, standsFor);
      }
    }
    beginSample();
  }

  /** Returns the time of a walk's stretch, less the clock's own and less any rare pause. */
  long stretch(long begun, long now) {
    long taken = Math.max(now - begun - readings * timerCost, 0);
    readings = 0;
    stretches++;
    if (taken > SUSPECT_NANOS) {
      long absence = absenceSinceSync(now);
      if (absence > taken / 2 && ++absentStretches <= stretches / STRETCHES_PER_PAUSE) {
        return Math.max(taken - absence, usualStretch);
      }
    } else {
      usualStretch = taken;
    }
    return taken;
  }

  /** Records a walk that {@link #begin} began, and whose stretches came to {@code nanos}. */
  void endWalk(long begun, long now, int leaves, long nanos) {
    Meter.Current.set(null);
    meter.takeSaved(); // A nested job is far from tiny, so its time has been counted as hidden.
    this.leaves += leaves;
    work += nanos;
    timeline.add(begun, now);
  }

  /**
   * Returns the time that went on tiny nodes: in tiny calls that divide or combine, and in calls of
   * base that are too short to time. A quicksort's long partitions are no part of it.
   *
   * <p>In walks a lambda is judged by its average call. The samples cannot be judged one by one:
   * they are so short that the few with a page fault or an interrupt in them outweigh the rest.
   */
  long overhead() {
    long total = timedOverhead;
    for (Lambda lambda : Lambda.values()) {
      total += isOverhead(lambda, sampling.nanosPerCall(lambda)) ? sampling.nanosIn(lambda) : 0;
    }
    return total;
  }

  private boolean isOverhead(Lambda lambda, long taken) {
    return taken < (lambda == Lambda.BASE ? timerCost : TINY_NANOS);
  }

  /** Returns the pieces of work, such as tasks and chunks, of the jobs that lambdas started. */
  long nestedPieces() {
    return meter.pieces;
  }

  /** Returns how long this thread has been off its processor since this was last called. */
  private long absenceSinceSync(long now) {
    long threadNanos = clock.threadNanos();
    long absence = threadNanos < 0 ? 0 : (now - syncedAt) - (threadNanos - syncedThreadNanos);
    syncedThread = Thread.currentThread();
    syncedAt = now;
    syncedThreadNanos = threadNanos;
    return absence;
  }

  void stole(int victim, int depth) {
    if (steals++ < MAX_STEALS) {
      firstSteals.add(new Steal(clock.nanos(), victim, depth));
    }
  }

  long nanosIn(Lambda lambda) {
    return nanos[lambda.ordinal()] + sampling.nanosIn(lambda);
  }
}
