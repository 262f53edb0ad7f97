package dev.cleave.impl.worker;

import dev.cleave.PoolConfig;
import dev.cleave.impl.job.JobState;
import dev.cleave.impl.kernel.Lambda;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A thread at work in a job, as its {@link Runner} sees it. This is all that a runner may do to the
 * scheduler. Each method is for the worker's own thread, unless it says otherwise.
 */
public interface Worker {
  // The job.

  /** Any thread. Returns the job's state, which takes its result and tells of its stop. */
  JobState state();

  PoolConfig config();

  /** Returns the most workers that the job may have, not counting blocked ones. */
  int maxWorkers();

  /** Returns the time by the pool's clock. */
  long now();

  /** Returns what measures the job for a profile. Nearly always that is {@link Meter#NONE}. */
  Meter meter();

  /** Records a failure that none of a skeleton's lambdas is to blame for. */
  default void fail(Throwable thrown) {
    fail(thrown, null, 0, null);
  }

  /** Records what a lambda threw on this thread. */
  void fail(Throwable thrown, @Nullable Lambda lambda, int depth, @Nullable Object problem);

  /** Returns whether a lambda that threw this has consumed an interrupt meant for the caller. */
  boolean isCallersInterrupt(Throwable thrown);

  /** Calls a listener of the job. What that throws fails even a job that has its result. */
  void tell(Runnable listener);

  // Sharing work.

  /** Returns this worker's queue and counts. */
  Slot slot();

  /** Finds workers for the tasks that this one has just queued. */
  void announceTasks();

  /**
   * Takes a queued task that is {@code wanted}, or returns null.
   *
   * @param steal whether to look beyond the newest task of this worker's own queue
   */
  @Nullable Task takeIf(Predicate<Task> wanted, boolean steal);

  /** Returns whether the job may have other workers than this, so that it pays to queue tasks. */
  boolean isShared();

  /** Returns whether this thread waits for the job. Otherwise the pool has sent it to help. */
  boolean isCaller();

  /** Returns whether a worker of the job has ever blocked. From then on, none should hide work. */
  boolean hasBlocked();

  /** Returns whether to hide no work until the first leaf has shown that it does not block. */
  boolean shouldExpectBlocking();

  /** Returns whether the job will probably end before another thread could join it. */
  boolean expectsTinyJob();

  /** Sends all pool threads but one away, or lets them in again. */
  void setOneAtATime(boolean now);

  /**
   * Asks for a thread for every slot, however short the job is. Returns how many can hope to come,
   * with this one.
   */
  int recruitAll();

  /** Returns the pool threads that are helping the job, or are free and will see its request. */
  int helpersInSight();

  // In the middle of a long task.

  /** Returns the time of the last checkpoint, plus any spent since on other things than tasks. */
  long checkpointAt();

  /** Passes a checkpoint. Returns false if the task should queue its rest and return. */
  boolean review(long now);

  /**
   * Any thread. Spins and then sleeps until {@code done}, which is asked again whenever this
   * worker's job is decided or {@linkplain JobState#wakeWaiters wakes its waiters}, and whenever
   * this thread is unparked.
   */
  void await(BooleanSupplier done);

  // Nesting.

  /** Returns whether this thread's stack may already hold the frames of another job. */
  boolean isNested();

  /** Returns whether a lambda of this worker is in the middle of another job. */
  boolean isInNestedJob();
}
