package dev.cleave.impl.job;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's stay in one job: take a task, walk the tree from it, pass a checkpoint if one is
 * due, and repeat. It never runs another job's task.
 */
public final class Worker implements Runnable {
  private static final ThreadLocal<@Nullable Worker> CURRENT = new ThreadLocal<>();

  /** How long a pool thread stays while another job waits. */
  private static final long SLICE_NANOS = 1_000_000;

  final Plan plan;
  final Limits limits;
  final Outcome outcome;
  final Host host;
  final Team team;
  private final Seat seat;
  private final TreeWalker walker;

  /** Whether this thread waits for the job, and so stays to its end. Otherwise it is the pool's. */
  private final boolean isCaller;

  private final long arrivedAt;
  private long grantedAt;
  private @Nullable Forker forker;

  Worker(
      Plan plan,
      Limits limits,
      Outcome outcome,
      Host host,
      Team team,
      Seat seat,
      boolean isCaller) {
    this.plan = plan;
    this.limits = limits;
    this.outcome = outcome;
    this.host = host;
    this.team = team;
    this.seat = seat;
    this.isCaller = isCaller;
    walker = new TreeWalker(plan, outcome, team, seat, isCaller);
    // The first worker of a synchronous job comes straight from its start.
    arrivedAt = isCaller && limits.hasCaller() ? plan.startNanos() : System.nanoTime();
    grantedAt = arrivedAt;
  }

  /** Returns the innermost worker on this thread, or null. */
  public static @Nullable Worker current() {
    return CURRENT.get();
  }

  /** Returns the innermost worker's forker, or null if it has none or there is no worker. */
  public static @Nullable Forker currentForker() {
    Worker worker = CURRENT.get();
    return worker == null ? null : worker.forker;
  }

  /** Returns this worker's forker. Only a job whose problems are all leaves may have one. */
  public Forker forker() {
    if (forker == null) {
      forker = new Forker(this, team, seat);
    }
    return forker;
  }

  /** Returns this worker's number in its job. */
  public int index() {
    return seat.index;
  }

  /** Returns the tasks run under this worker's number, a count that is exact once the job ends. */
  public LongSupplier taskCounter() {
    Seat own = seat;
    return () -> own.tasks;
  }

  /** Works until the job is decided or, for a pool thread, until it is not needed here. */
  @Override
  public void run() {
    Worker outer = CURRENT.get();
    CURRENT.set(this);
    try {
      boolean stay = checkpoint(arrivedAt);
      while (stay) {
        stay = step() && !outcome.isDecided() && (!walker.isDue() || checkpoint(System.nanoTime()));
      }
    } finally {
      CURRENT.set(outer);
      seat.setSpare(!isCaller);
      walker.finish();
    }
  }

  /** Runs one task, or waits for one. Returns false if it is time to leave instead. */
  private boolean step() {
    Task task = seat.pop();
    if (task == null) {
      task = search();
    }
    if (task != null) {
      seat.setSpare(false);
      noteTaken(task);
      walker.descend(task.join(), task.from(), task.to());
    } else if (isCaller) {
      team.awaitTasks();
      seat.alert(); // It may have been woken by an interrupt.
    }
    return task != null || isCaller;
  }

  void noteTaken(Task task) {
    if (task.seat() != seat.index) {
      seat.steals++;
      plan.watchers().stolen(seat.index, task.seat(), task.join().depth() + 1);
    }
  }

  /** Returns a stolen task, or null if none turns up soon. */
  private @Nullable Task search() {
    Task task = team.steal(seat);
    if (task != null) {
      return task;
    }
    seat.setSpare(!isCaller);
    long since = System.nanoTime();
    team.alertAll();
    while (task == null
        && !outcome.isDecided()
        && (isCaller || !host.isAnotherJobWaiting())
        && Spin.again(since)) {
      task = team.steal(seat);
    }
    grantedAt += System.nanoTime() - since;
    return task;
  }

  /** The one slow path, where all but the tree is seen to. Returns whether to stay. */
  private boolean checkpoint(long now) {
    // The alert is cleared before the outcome is read, and a stopper writes them the other way
    // round. So a stop is either seen here, or alerts the kernel again.
    walker.renewBudget(now - grantedAt);
    grantedAt = now;
    return review(now);
  }

  /** Returns the time of the last checkpoint, less any spent in search of a task since. */
  long grantedAt() {
    return grantedAt;
  }

  /** Sees to stops, help and fairness. Returns whether to stay. */
  boolean review(long now) {
    if (Thread.currentThread().isInterrupted()) {
      interrupted();
    }
    if (isJobStopped()) {
      return false;
    }
    if (plan.watchers().isProgressDue(now)) {
      plan.watchers().progressed(team.progress(), now);
    }
    if (now != arrivedAt && now - plan.startNanos() > Plan.TINY_NANOS) {
      team.startRecruiting();
      team.offerTasks();
    }
    return isCaller || !(team.isOverfull() || isNeededElsewhere(now));
  }

  /** Acts on an interrupt of this thread. Only a caller's means anything. */
  void interrupted() {
    if (isCaller && !outcome.isDecided()) {
      outcome.cancel(Limits.interrupted());
      team.dismiss();
    }
  }

  void fail(Throwable thrown) {
    walker.failed(thrown, null, 0, null);
  }

  private boolean isNeededElsewhere(long now) {
    return now - arrivedAt > SLICE_NANOS && host.isAnotherJobWaiting();
  }

  /** Returns whether the outcome is decided. If so, this worker starts no more lambdas. */
  public boolean isJobStopped() {
    if (!limits.enforce()) {
      return false;
    }
    team.dismiss();
    return true;
  }

  /** Makes {@code answer} the job's result, unless it is already decided. */
  public boolean finishJobWith(@Nullable Object answer) {
    boolean first = outcome.answerEarly(answer);
    team.dismiss();
    if (first) {
      plan.watchers().solved();
    }
    return first;
  }

  /** Returns whether this worker's job is {@code pool}'s, or one of {@code pool}'s waits for it. */
  public boolean isWithin(Object pool) {
    for (Worker worker = this; worker != null; worker = worker.plan.waiter()) {
      if (worker.host.pool() == pool) {
        return true;
      }
    }
    return false;
  }
}
