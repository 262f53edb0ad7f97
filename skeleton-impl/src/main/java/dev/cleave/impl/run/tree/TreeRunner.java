package dev.cleave.impl.run.tree;

import static java.util.Objects.requireNonNull;

import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.impl.kernel.Join;
import dev.cleave.impl.kernel.Kernel;
import dev.cleave.impl.kernel.Lambda;
import dev.cleave.impl.run.KernelRunner;
import dev.cleave.impl.worker.Task;
import dev.cleave.impl.worker.Worker;
import dev.cleave.internal.Ranges;
import dev.cleave.spi.EngineSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A worker's way through a skeleton's tree.
 *
 * <p>Making a task of every problem would cost more than most problems do. So the runner lets its
 * {@link Kernel} solve a subtree by plain recursion ({@link #descend}). When the kernel's budget is
 * spent, or an idle worker alerts it, its frames come back as a chain of {@link Join}s. The runner
 * hangs those in the tree and queues their unstarted children ({@link #adopt}). Results go upward
 * ({@link #ascend}), and nobody waits at a join: whoever finishes the last child goes on with the
 * parent.
 *
 * <p>Where the threshold is learnt, the kernel does not recurse: a {@link Learner} takes it through
 * the tree a step at a time.
 */
class TreeRunner extends KernelRunner<Kernel.Factory, Kernel> implements Kernel.Owner {

  private final TreeJob job;

  private final @Nullable Learner learner;

  private final boolean ownsQueue;

  private final int maxDepth;

  /** The join whose child the kernel is running. */
  private @Nullable Join running;

  /** The children of that join, from {@code heldFrom} up to {@code heldTo}, that come after it. */
  private int heldFrom;

  private int heldTo;

  /**
   * Whether the next leaf is to be reached with no work hidden in frames, which nobody could take
   * if it blocked. That goes for a worker's first leaf, and for all once any has blocked.
   */
  private boolean cautious;

  private boolean shared;
  private boolean unannounced;
  private long openJoins;

  private long tasks;
  private double progress;

  TreeRunner(TreeJob job, Worker worker) {
    super(worker, job.form, job.kernels);
    this.job = job;
    PoolConfig config = worker.config();
    shared = worker.isShared();
    cautious = worker.shouldExpectBlocking();
    ownsQueue = config.queue() != QueueStrategy.SHARED;

    maxDepth = job.mayRunAway ? config.maxDepth() : Integer.MAX_VALUE;

    learner = job.learning == null ? null : new Learner(job.learning, worker);
    // A pool thread has used up the job's request for help, and renews it once it has a task.
    unannounced = shared && !worker.isCaller();
    loadKernel();
  }

  @Override
  protected final Kernel newKernel(Kernel.Factory factory) {
    return factory.newKernel(job.form, this);
  }

  @Override
  public void run(Task task) {
    TreeTask children = (TreeTask) task;
    descend(children.join(), children.from(), children.to());
  }

  /** Runs the children of {@code join} from {@code from} to {@code to}, or queues them. */
  private void descend(Join join, int from, int to) {
    while (join.depth() < maxDepth) {
      boolean eagerly = budget.isEager();
      // An empty queue gets the larger part of the work before any of it hides in frames.
      boolean feedQueue = eagerly || (shared && slot.queue.size() == 0);
      if (feedQueue) {
        to = queueAllButFirst(join, from, to);
      }
      announce();

      int depth = join.depth() + 1;
      boolean recurse = !cautious && (eagerly ? ownsQueue : !feedQueue);
      int frames = recurse ? Math.min(maxFrames, maxDepth - depth) : 0;
      long problemsBefore = kernel.problems();
      running = join;
      heldTo = to;
      int next = from;
      Object result;
      do {
        heldFrom = next + 1;
        result =
            job.inOrder && !catchUp(join, next)
                ? null
                : solve(join.childProblem(next), depth, frames, eagerly);
        join.setChildResult(next++, result);
      } while (next < heldTo && !(result instanceof Join) && !kernel.isDue());
      tasks += eagerly ? kernel.problems() - problemsBefore : 1;
      queueHeld();

      if (!(result instanceof Join suspended)) {
        subtreeEnded();
        ascend(join, next - from);
        return;
      }
      join = adopt(suspended, join, next - 1, next - 1 - from);
      from = join.firstUnclaimed();
      to = join.width();
      if (to == 0) {
        subtreeEnded();
      }
      // Unless the frame is partway through, its first child runs without passing the queue.
      if (from > 0 || to == 0 || kernel.isDue()) {
        push(join, from, to);
        ascend(join, join.started());
        return;
      }
    }
    failed(EngineSupport.tooDeep(maxDepth), Lambda.DIVIDE, join.depth(), join.problem());
  }

  private void subtreeEnded() {
    countEnd();
    cautious = worker.hasBlocked();
  }

  /** Returns the join whose child is being solved. */
  final Join running() {
    return requireNonNull(running);
  }

  private void queueHeld() {
    push(running(), heldFrom, heldTo);
    heldTo = heldFrom;
  }

  @Override
  public void beforeBlocking() {
    shared = true;
    cautious = true;
    // An eager frame takes its second child back from the top of the queue.
    if (heldFrom < heldTo && !budget.isEager()) {
      queueHeld();
    }
  }

  /** Returns the result of {@code problem}, or its {@link Join}. */
  @Nullable Object solve(Object problem, int depth, int frames, boolean eagerly) {
    return learner == null
        ? kernel.solve(problem, depth, frames, eagerly)
        : learner.solve(kernel, running(), problem, depth);
  }

  private boolean catchUp(Join join, int child) {
    return learner == null ? kernel.catchUp(join, child) : learner.catchUp(kernel, join, child);
  }

  /** Returns the result of a join whose children are done. */
  @Nullable Object combine(Join join) {
    return learner == null ? kernel.combine(join) : learner.combine(kernel, join);
  }

  /** Returns the job's result, given the root's. */
  @Nullable Object outcomeOf(@Nullable Object result) {
    return result;
  }

  /** Queues halves of a range, the largest first, and returns the end of the one child left. */
  private int queueAllButFirst(Join join, int from, int to) {
    while (to - from > 1) {
      int middle = Ranges.middle(from, to);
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
  private Join adopt(Join frame, Join parent, int child, int finished) {
    while (true) {
      frame.attachTo(parent, child);
      openJoins++;
      if (finished > 0) {
        progress += parent.shareOf(finished);
        parent.childrenDone(finished); // Not the last: the frame is still out.
      }
      Join below = frame.suspendedChild();
      if (below == null) {
        return frame;
      }
      push(frame, frame.firstUnclaimed(), frame.width());
      parent = frame;
      child = frame.started() - 1;
      finished = child;
      frame = below;
    }
  }

  /** Reports finished children, and combines upward for as long as they were the last. */
  private void ascend(Join join, int finished) {
    announce();
    if (finished == 0 && join.width() > 0) {
      return;
    }
    progress += join.shareOf(finished);
    // A failed child stops the job before it is reported, so no combine sees its empty place.
    while (join.childrenDone(finished) && !state.isDecided()) {
      Join parent = join.parent();
      if (parent == null) {
        state.solve(outcomeOf(join.childResult(0)));
        return;
      }
      parent.setChildResult(join.indexInParent(), combine(join));
      openJoins--;
      join = parent;
      finished = 1;
    }
  }

  @Override
  public Supplier<Join> queueSecond(Object problem, int depth, Object second) {
    TreeTask.Second task =
        new TreeTask.Second(problem, depth, second, requireNonNull(running), slot.index);
    slot.queue.push(task);
    if (shared) {
      worker.announceTasks();
    }
    return task;
  }

  @Override
  public boolean takeBack() {
    return slot.queue.pop() != null;
  }

  private void push(Join join, int from, int to) {
    if (from < to) {
      slot.queue.push(new TreeTask.Range(join, from, to, slot.index));
      unannounced = shared;
    }
  }

  private void announce() {
    if (unannounced) {
      unannounced = false;
      worker.announceTasks();
    }
  }

  @Override
  public void keptOwnChild(Object problem) {
    job.ownChildWarning.log(problem);
  }

  @Override
  public int maxDepth() {
    return maxDepth;
  }

  @Override
  public boolean isInOrder() {
    return job.inOrder;
  }

  @Override
  public void pause() {
    if (learner != null) {
      learner.stopClock();
    }
  }

  @Override
  protected long leavesTimed() {
    return kernel.problems() - kernel.divides();
  }

  @Override
  protected boolean gainsFromOwnKernel() {
    return learner == null && !state.isStopped();
  }

  @Override
  protected void account(boolean isLeaving) {
    slot.tasks += tasks;
    slot.progress += progress;
    tasks = 0;
    progress = 0;
    openJoins = job.crowd.report(openJoins, worker, isLeaving);
    if (isLeaving && learner != null && !state.isStopped()) {
      learner.finish();
    }
  }
}
