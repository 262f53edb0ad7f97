package dev.cleave.impl.job;

import static java.util.Objects.requireNonNull;

import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.impl.kernel.Join;
import dev.cleave.impl.kernel.Kernel;
import dev.cleave.impl.kernel.Lambda;
import dev.cleave.impl.kernel.Owner;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A worker's way through the task tree: {@link #descend} from a task with the kernel, {@link
 * #adopt} the frames that it leaves unfinished, and {@link #ascend} with results. It never waits at
 * a join: whoever finishes the last child goes on with the parent.
 */
final class TreeWalker implements Owner {
  private static final int JOINS_PER_REPORT = 4096;

  private final Plan plan;
  private final Outcome outcome;
  private final Team team;
  private final Seat seat;
  private final Pace pace;
  private final boolean isCaller;
  private final boolean shared;
  private final boolean ownsQueue;
  private final int maxFrames;
  private final int maxDepth;

  private Kernel kernel;

  /** The join whose child the kernel is running. */
  private @Nullable Join running;

  private boolean unannounced;
  private int openJoins;

  /** Problems that divided into nothing. A search may have no other leaves until it succeeds. */
  private int deadEnds;

  private long tasks;
  private double progress;

  TreeWalker(Plan plan, Outcome outcome, Team team, Seat seat, boolean isCaller) {
    this.plan = plan;
    this.outcome = outcome;
    this.team = team;
    this.seat = seat;
    this.isCaller = isCaller;
    shared = plan.seats() > 1;
    ownsQueue = plan.config().queue() != QueueStrategy.SHARED;
    maxFrames = plan.frames();
    maxDepth = plan.config().maxDepth();
    pace = new Pace(plan.config().spawn() == SpawnPolicy.ADAPTIVE, shared);
    // A pool thread has used up the job's request for help, and renews it once it has a task.
    unannounced = shared && !isCaller;
    kernel = plan.shape().newKernel(plan.skeleton(), this);
    seat.kernel = kernel;
  }

  /** Runs the children of {@code join} from {@code from} to {@code to}, or queues them. */
  void descend(Join join, int from, int to) {
    while (join.depth() < maxDepth) {
      boolean eagerly = pace.isEager();
      // An empty queue gets the larger part of the work before any of it hides in frames.
      boolean feedQueue = eagerly || (shared && seat.queue.size() == 0);
      if (feedQueue) {
        to = queueAllButFirst(join, from, to);
      }
      announce();

      int depth = join.depth() + 1;
      boolean recurse = eagerly ? ownsQueue : !feedQueue;
      int frames = recurse ? Math.min(maxFrames, maxDepth - depth) : 0;
      long problemsBefore = kernel.problems();
      running = join;
      int next = from;
      Object result;
      do {
        result = kernel.run(join.childProblem(next), depth, frames, eagerly);
        join.setChildResult(next++, result);
      } while (next < to && !(result instanceof Join) && !kernel.isDue());
      tasks += eagerly ? kernel.problems() - problemsBefore : 1;
      push(join, next, to);

      if (!(result instanceof Join suspended)) {
        ascend(join, next - from);
        return;
      }
      join = adopt(suspended, join, next - 1, next - 1 - from);
      from = join.firstUnclaimed();
      to = join.width();
      deadEnds += to == 0 ? 1 : 0;
      // Unless the frame is partway through, its first child runs without passing the queue.
      if (from > 0 || to == 0 || kernel.isDue()) {
        push(join, from, to);
        ascend(join, join.started());
        return;
      }
    }
    failed(Kernel.tooDeep(maxDepth), Lambda.DIVIDE, join.depth(), join.problem());
  }

  /** Queues halves of a range, the largest first, and returns the end of the one child left. */
  private int queueAllButFirst(Join join, int from, int to) {
    while (to - from > 1) {
      int middle = (from + to) >>> 1;
      push(join, middle, to);
      to = middle;
    }
    return to;
  }

  /**
   * Hangs a chain of suspended frames in the tree, outermost first, and returns the innermost.
   *
   * @param finished the children of {@code parent} that have results to report
   */
  private Join adopt(Join frame, Join parent, int slot, int finished) {
    while (true) {
      frame.attachTo(parent, slot);
      openJoins++;
      if (finished > 0) {
        progress += parent.shareOf(finished);
        parent.childrenDone(finished); // Not the last: the frame is still out.
      }
      Join child = frame.suspendedChild();
      if (child == null) {
        return frame;
      }
      push(frame, frame.firstUnclaimed(), frame.width());
      parent = frame;
      slot = frame.started() - 1;
      finished = slot;
      frame = child;
    }
  }

  /** Reports finished children, and combines upward for as long as they were the last. */
  private void ascend(Join join, int finished) {
    announce();
    if (finished == 0 && join.width() > 0) {
      return;
    }
    progress += join.shareOf(finished);
    // A failed child stops the job before it is reported, so no combine sees its empty slot.
    while (join.childrenDone(finished) && !outcome.isDecided()) {
      Join parent = join.parent();
      if (parent == null) {
        if (team.rootSolved()) {
          plan.watchers().solved();
          outcome.solve(join.childResult(0));
          team.dismiss();
        }
        return;
      }
      parent.setChildResult(join.slotInParent(), kernel.combine(join));
      openJoins--;
      join = parent;
      finished = 1;
    }
  }

  @Override
  public Supplier<Join> queueSecond(Object problem, int depth, Object second) {
    Task.Second task = new Task.Second(problem, depth, second, requireNonNull(running), seat.index);
    seat.queue.push(task);
    if (shared) {
      team.announceTasks();
    }
    return task;
  }

  @Override
  public boolean takeBack() {
    return seat.queue.pop() != null;
  }

  private void push(Join join, int from, int to) {
    if (from < to) {
      seat.queue.push(new Task.Range(join, from, to, seat.index));
      unannounced = shared;
    }
  }

  private void announce() {
    if (unannounced) {
      unannounced = false;
      team.announceTasks();
    }
  }

  @Override
  public void failed(
      Throwable thrown, @Nullable Lambda lambda, int depth, @Nullable Object problem) {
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

  /** Returns whether the budget is spent or the kernel alerted. */
  boolean isDue() {
    return kernel.isDue();
  }

  /** Clears the alert, and grants the budget that suits what the last one took. */
  void renewBudget(long nanosSpent) {
    long problems = kernel.problems();
    pace.observe(problems, problems - kernel.divides() + deadEnds, nanosSpent);
    deadEnds = 0;
    account(JOINS_PER_REPORT);
    if (outgrowsKernel()) {
      kernel = plan.shape().newKernel(plan.skeleton(), this);
      seat.kernel = kernel;
    }
    kernel.grant(pace.budget());
  }

  /** Passes on the last counts. */
  void finish() {
    account(outcome.isDecided() ? Integer.MAX_VALUE : 1);
    if (!outcome.isStopped()) {
      outgrowsKernel();
    }
  }

  // Coarse problems gain nothing from a new kernel, and the JIT would take a core to compile it.
  private boolean outgrowsKernel() {
    return plan.shape().outgrows(plan.skeleton(), kernel, pace.isCoarse() ? 0 : kernel.problems());
  }

  private void account(int leastJoins) {
    seat.leaves += kernel.problems() - kernel.divides();
    seat.divides += kernel.divides();
    seat.tasks += tasks;
    seat.progress += progress;
    tasks = 0;
    progress = 0;
    if (Math.abs(openJoins) >= leastJoins) {
      team.addOpenJoins(openJoins);
      openJoins = 0;
    }
  }
}
