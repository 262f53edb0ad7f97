package dev.cleave.impl.job;

import dev.cleave.impl.kernel.Join;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a leaf may do with its worker, in a job whose problems are all leaves: add further roots,
 * and wait inside the job. The companion patterns are built on it. Its worker's thread only.
 */
public final class Forker {
  /** A barrier often opens in less time than it takes to read the clock a few times. */
  private static final int QUICK_SPINS = 32;

  private final Worker worker;
  private final Team team;
  private final Seat seat;
  private final Outcome outcome;

  /** For a pattern's own use. */
  public @Nullable Object attachment;

  Forker(Worker worker, Team team, Seat seat) {
    this.worker = worker;
    this.team = team;
    this.seat = seat;
    outcome = worker.outcome;
  }

  /** Queues {@code problem} as one more root. The job is solved when all its roots are. */
  public void fork(Object problem) {
    team.rootAdded();
    seat.queue.push(new Task.Range(Join.above(problem), 0, 1, seat.index));
    team.announceTasks();
  }

  /**
   * Takes back a forked problem that is {@code wanted}, for the caller to solve, or returns null.
   */
  public @Nullable Object reclaim(Predicate<Object> wanted) {
    Predicate<Task> holdsWanted = task -> wanted.test(task.join().problem());
    Task task = seat.queue.popIf(holdsWanted);
    if (task == null) {
      task = team.stealIf(holdsWanted);
    }
    if (task == null) {
      return null;
    }
    team.rootSolved(); // Never the last: the caller's own root is still open.
    worker.noteTaken(task);
    return task.join().problem();
  }

  public int queuedTasks() {
    return seat.queue.size();
  }

  /** Returns the most workers that the job may have. */
  public int seats() {
    return worker.plan.seats();
  }

  public boolean isInSameJobAs(Forker other) {
    return outcome == other.outcome;
  }

  /** Returns whether the job is stopped. It costs one volatile read. */
  public boolean isStopped() {
    return outcome.isDecided();
  }

  /** Unwinds a user's code if the job is stopped. The job ignores the exception. */
  public void throwIfStopped() {
    if (outcome.isDecided()) {
      throw new CancellationException("the job has failed or been stopped");
    }
  }

  public void fail(Throwable thrown) {
    worker.fail(thrown);
  }

  /** Returns a time no later than the start of the running leaf, without reading the clock. */
  public long beforeLeaf() {
    return worker.grantedAt();
  }

  /** A checkpoint for a long leaf. Returns whether it should fork its rest and return. */
  public boolean shouldMakeWay(long now) {
    if (worker.review(now)) {
      return false;
    }
    seat.alert();
    return true;
  }

  /**
   * Spins and then sleeps until {@code done}, which is asked again whenever a task is queued, the
   * job is stopped or someone calls {@link #wakeWaiters}.
   */
  public void await(BooleanSupplier done) {
    for (int spins = 0; spins < QUICK_SPINS; spins++) {
      if (done.getAsBoolean()) {
        return;
      }
      Thread.onSpinWait();
    }
    boolean interrupted = false;
    for (long since = System.nanoTime(); !done.getAsBoolean(); ) {
      if (Spin.again(since)) {
        continue;
      }
      worker.review(System.nanoTime());
      if (Thread.interrupted()) {
        interrupted = true;
        worker.interrupted();
      }
      team.idle.sleepUnless(done);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Any thread. Call it after a volatile write that an {@link #await} depends on. */
  public void wakeWaiters() {
    team.idle.wakeAll();
  }

  /** Makes the job ask for a thread for every seat from now on, however short it is. */
  public void recruit() {
    team.startOversubscribing();
  }

  /** Returns how many pool threads are in the job or on their way to it. */
  public int helpersInSight() {
    return worker.host.helpersInSight();
  }

  /**
   * Returns the pool's workers less those that the jobs around this one hold besides this thread.
   */
  public int freeWorkers() {
    int free = worker.plan.config().workers();
    for (Worker outer = worker.plan.waiter(); outer != null; outer = outer.plan.waiter()) {
      free -= outer.host.pool() == worker.host.pool() ? outer.team.occupied() - 1 : 0;
    }
    return free;
  }
}
