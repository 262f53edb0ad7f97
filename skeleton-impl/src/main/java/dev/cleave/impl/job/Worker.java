package dev.cleave.impl.job;

import dev.cleave.SkeletonException;
import dev.cleave.SpawnPolicy;
import dev.cleave.impl.kernel.FailureHandler;
import dev.cleave.impl.kernel.Join;
import dev.cleave.impl.kernel.Kernel;
import dev.cleave.impl.kernel.Lambda;
import dev.cleave.impl.queue.WorkQueue;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * One thread's stay in one job: take a task, {@link #descend} into it, {@link #ascend} with the
 * result, and repeat. It never waits at a join, and never runs another job's task.
 */
public final class Worker implements Runnable, FailureHandler {
  private static final ThreadLocal<@Nullable Worker> CURRENT = new ThreadLocal<>();

  /** How long a pool thread stays while another job waits. */
  private static final long SLICE_NANOS = 1_000_000;

  private static final int JOINS_PER_REPORT = 4096;

  final Plan plan;
  final Limits limits;
  final Outcome outcome;
  final Host host;
  private final Team team;
  private final Seat seat;
  private final WorkQueue<Task> queue;
  private final Pace pace;

  /** Whether this thread waits for the job, and so stays to its end. Otherwise it is the pool's. */
  private final boolean isCaller;

  private final boolean shared;
  private final @Nullable Worker outer = CURRENT.get();
  private final long arrivedAt;
  private Kernel kernel;
  private long grantedAt;
  private boolean unannounced;
  private int openJoins;
  private long tasks;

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
    queue = seat.queue;
    shared = plan.seats() > 1;
    pace = new Pace(plan.config().spawn() == SpawnPolicy.ADAPTIVE, shared);
    arrivedAt = System.nanoTime();
    kernel = plan.shape().newKernel(plan.skeleton(), this);
  }

  /** Returns the innermost worker on this thread, or null. */
  public static @Nullable Worker current() {
    return CURRENT.get();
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

  /** Works until the job is decided or, for a pool thread, until it is not needed here. */
  @Override
  public void run() {
    CURRENT.set(this);
    try {
      seat.kernel = kernel;
      boolean stay = renew(arrivedAt);
      // A pool thread has used up the job's request for help, and renews it once it has a task.
      unannounced = !isCaller && shared;
      while (stay) {
        Task task = queue.pop();
        if (task == null) {
          task = search();
        }
        if (task != null) {
          seat.steals += task.seat() == seat.index ? 0 : 1;
          descend(task.join(), task.from(), task.to());
        } else if (isCaller) {
          team.awaitTasks();
          kernel.alert();
        } else {
          return;
        }
        stay = !outcome.isDecided() && (!kernel.isDue() || checkpoint());
      }
    } finally {
      CURRENT.set(outer);
      account();
      if (!outcome.isDecided()) {
        reportJoins();
      }
    }
  }

  /** Runs the children of {@code join} from {@code from} to {@code to}, or queues them. */
  private void descend(Join join, int from, int to) {
    while (from < to) {
      int depth = join.depth() + 1;
      int frames = Math.min(plan.frames(), plan.config().maxDepth() - depth);
      if (frames < 0) {
        failed(tooDeep(), Lambda.DIVIDE, join.depth(), join.problem());
        return;
      }
      // An empty queue gets the larger part of the work before any of it goes into frames.
      if (pace.isEager() || (shared && queue.size() == 0)) {
        frames = 0;
        while (to - from > 1) {
          int middle = (from + to) >>> 1;
          push(join, middle, to);
          to = middle;
        }
      }
      announce();

      tasks++;
      int next = from;
      Join suspended = null;
      do {
        Object result = kernel.run(join.childProblem(next), depth, frames);
        if (result instanceof Join unfinished) {
          suspended = unfinished;
          break;
        }
        join.setChildResult(next++, result);
      } while (next < to && !kernel.isDue());

      if (suspended == null) {
        push(join, next, to);
        announce();
        ascend(join, next - from);
        return;
      }
      if (next > from) {
        join.childrenDone(next - from); // Not the last: the suspended child is still out.
      }
      push(join, next + 1, to);
      join = adopt(suspended, join, next);
      from = join.firstUnstarted();
      to = join.width();
      if (from < to && kernel.isDue()) {
        push(join, from, to);
        announce();
        return;
      }
    }
    announce();
    ascend(join, 0);
  }

  /** Hangs a chain of suspended frames in the tree, outermost first, and returns the innermost. */
  private Join adopt(Join join, Join parent, int slot) {
    join.attachTo(parent, slot);
    openJoins++;
    for (Join child = join.suspendedChild(); child != null; child = join.suspendedChild()) {
      child.attachTo(join, join.firstUnstarted() - 1);
      openJoins++;
      push(join, join.firstUnstarted(), join.width());
      join = child;
    }
    return join;
  }

  /** Reports finished children, and combines upward for as long as they were the last. */
  private void ascend(Join join, int finished) {
    // A failed child stops the job before it counts down, so no combine sees its empty slot.
    while (join.childrenDone(finished) && !outcome.isDecided()) {
      Join parent = join.parent();
      if (parent == null) {
        outcome.solve(join.childResult(0));
        team.dismiss();
        return;
      }
      parent.setChildResult(join.slotInParent(), kernel.combine(join));
      openJoins--;
      join = parent;
      finished = 1;
    }
  }

  private void push(Join join, int from, int to) {
    if (from < to) {
      queue.push(new Task(join, from, to, seat.index));
      unannounced = shared;
    }
  }

  private void announce() {
    if (unannounced) {
      unannounced = false;
      team.announceTasks();
    }
  }

  /** Returns a stolen task, or null if none turns up soon. */
  private @Nullable Task search() {
    Task task = team.steal(seat);
    if (task != null) {
      return task;
    }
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
  private boolean checkpoint() {
    long now = System.nanoTime();
    pace.observe(kernel.problems(), kernel.problems() - kernel.divides(), now - grantedAt);
    account();
    if (now - plan.startNanos() > Plan.TINY_NANOS) {
      team.startRecruiting();
      team.offerTasks();
    }
    if (!renew(now)) {
      return false;
    }
    return isCaller
        || !(team.isOverfull() || (now - arrivedAt > SLICE_NANOS && host.isAnotherJobWaiting()));
  }

  /** Passes on the counts since the last grant. */
  private void account() {
    long problems = kernel.problems();
    seat.leaves += problems - kernel.divides();
    seat.divides += kernel.divides();
    seat.tasks += tasks;
    tasks = 0;
    kernel.grant(0);
    if (Math.abs(openJoins) >= JOINS_PER_REPORT) {
      reportJoins();
    }
    if (!outcome.isStopped() && plan.shape().outgrows(kernel, problems)) {
      kernel = plan.shape().newKernel(plan.skeleton(), this);
      seat.kernel = kernel;
    }
  }

  private void reportJoins() {
    team.addOpenJoins(openJoins);
    openJoins = 0;
  }

  /** Grants a new budget, and returns whether the job goes on. */
  private boolean renew(long now) {
    grantedAt = now;
    // The alert is cleared before the outcome is read, and a stopper writes them the other way
    // round, so a stop is either seen here or alerts the kernel again.
    kernel.grant(pace.budget());
    if (isCaller && Thread.currentThread().isInterrupted()) {
      outcome.cancel(Limits.interrupted());
    }
    return !isJobStopped();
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
    return first;
  }

  @Override
  public void failed(Throwable thrown, Lambda lambda, int depth, Object problem) {
    if (isCaller && thrown instanceof InterruptedException) {
      // The lambda has consumed an interrupt that was meant for the caller.
      Thread.currentThread().interrupt();
      CancellationException interrupted = Limits.interrupted();
      interrupted.initCause(thrown);
      outcome.fail(interrupted, lambda, depth, problem);
    } else {
      outcome.fail(thrown, lambda, depth, problem);
    }
    team.dismiss();
  }

  private SkeletonException tooDeep() {
    return new SkeletonException(
        "the tree is deeper than maxDepth ("
            + plan.config().maxDepth()
            + "): most likely divide does not shrink its problem, or threshold is never true");
  }
}
