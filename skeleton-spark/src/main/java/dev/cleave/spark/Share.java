package dev.cleave.spark;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.cleave.DivideAndConquer;
import dev.cleave.FailureSite;
import dev.cleave.PoolConfig;
import dev.cleave.RunStats;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.WorkerPool;
import dev.cleave.spark.TimeSlice.Phase;
import dev.cleave.spark.TimeSlice.Top;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.jspecify.annotations.Nullable;

/**
 * One Spark task, on an executor: solves its problems on the local scheduler until its time slice
 * ends. A lambda's failure is part of the reply, so that Spark retries only what it has lost.
 */
final class Share {
  /** The longest time between looks at the clock, and at whether Spark has killed the task. */
  private static final long TICK_NANOS = 25_000_000;

  private static final long MIN_TICK_NANOS = 1_000_000;

  /** The part of a slice for which leaves are still solved after it. */
  private static final int GRACE_DIVISOR = 10;

  private static final ScheduledExecutorService TIMER =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("cleave-time-slices").build());

  private final TaskContext task = TaskContext.get();
  private final List<@Nullable Object> trees = new ArrayList<>();
  private RunStats stats = Counts.NONE;
  private volatile @Nullable DivideAndConquer<Object, Object> running;

  static byte[] pack(long sliceNanos, int maxWorkers, List<Object> problems) {
    Wire.Writer out = new Wire.Writer();
    out.number(sliceNanos);
    out.number(maxWorkers);
    out.number(problems.size());
    problems.forEach(problem -> out.object("a problem", problem));
    return out.toBytes();
  }

  /** Returns the reply to what {@link #pack} made. */
  @SuppressWarnings("deprecation") // The early releases of Spark 4 have only cpus().
  byte[] solve(Shipment shipment, byte[] packed) {
    try {
      Wire.Reader in = new Wire.Reader(packed);
      long sliceNanos = in.number();
      int workers = (int) Math.min(in.number(), Math.max(task.cpus(), 1));
      List<Object> problems = new ArrayList<>();
      for (long count = in.number(); count > 0; count--) {
        problems.add(requireNonNull(in.object("a problem")));
      }
      return solve(new TimeSlice(shipment.skeleton()), sliceNanos, workers, problems);
    } catch (SkeletonException cannotTravel) {
      return Replies.failure(stats, cannotTravel, null, 0);
    }
  }

  private byte[] solve(TimeSlice slice, long sliceNanos, int workers, List<Object> problems) {
    Skeleton<Object, Object> skeleton = slice.skeleton();
    long start = System.nanoTime();
    long period = Math.max(MIN_TICK_NANOS, Math.min(sliceNanos / GRACE_DIVISOR, TICK_NANOS));
    Future<?> ticks =
        TIMER.scheduleWithFixedDelay(
            () -> tick(slice, System.nanoTime() - start, sliceNanos), period, period, NANOSECONDS);
    try (WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(workers).build())) {
      for (Object problem : problems) {
        DivideAndConquer<Object, Object> job =
            new DivideAndConquer<>(skeleton, new Top(problem)).on(pool);
        running = job;
        Object outcome;
        try {
          outcome = job.compute();
        } catch (RuntimeException | Error e) {
          return failure(e, job);
        }
        RunStats own = job.getStats();
        // Neither the top nor a problem that was handed back is a node of the user's tree.
        stats =
            Counts.plus(
                stats,
                own.leaves() - slice.handedBack.sumThenReset(),
                own.divides() - 1,
                own.tasks() - 1,
                own.steals());
        if (!(outcome instanceof Top top)) {
          return Replies.answer(stats, outcome);
        }
        trees.add(top.below());
      }
      return Replies.trees(stats, trees);
    } finally {
      ticks.cancel(false);
    }
  }

  private void tick(TimeSlice slice, long elapsed, long sliceNanos) {
    DivideAndConquer<Object, Object> job = running;
    if (task.isInterrupted() && job != null) {
      slice.phase = Phase.OVER;
      job.cancel();
    } else if (elapsed >= sliceNanos && slice.hasWorked) {
      // However late this tick is, the leaves get until the next.
      boolean graceIsOver =
          slice.phase != Phase.RUNNING && elapsed >= sliceNanos + sliceNanos / GRACE_DIVISOR;
      slice.phase = graceIsOver ? Phase.OVER : Phase.NO_DIVIDES;
    }
  }

  private byte[] failure(Throwable thrown, DivideAndConquer<Object, Object> job) {
    if (task.isInterrupted()) {
      throw new TaskKilledException();
    }
    FailureSite site =
        job.getFailureSite()
            .map(local -> FailureSite.of(local.lambda(), local.depth() - 1, local.problem()))
            .orElse(null);
    Throwable original =
        thrown instanceof LambdaFailure failure
            ? failure.thrown()
            : thrown instanceof SkeletonException broken
                ? new SkeletonException(String.valueOf(broken.getMessage()))
                : thrown;
    return Replies.failure(stats, original, site, trees.size());
  }
}
