package dev.cleave.impl.step;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.impl.job.Budget;
import dev.cleave.impl.job.JobState;
import dev.cleave.impl.job.OpenTasks;
import dev.cleave.impl.job.Runner;
import dev.cleave.impl.job.Task;
import dev.cleave.impl.job.Worker;
import dev.cleave.impl.job.WorkerSlot;
import dev.cleave.impl.sync.Alertable;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs a job that is not a tree, but loose steps.
 *
 * <p>A step is any piece of code. It gets its worker's runner, through which it can queue further
 * steps, look for a stop, and wait for other steps. The job is solved when no step is left, and has
 * no result. A runner is for its worker's thread only.
 */
public class StepRunner implements Runner, Alertable {
  /** A piece of a job that may {@linkplain #fork fork} further steps. */
  @FunctionalInterface
  public interface Step {
    void run(StepRunner runner);
  }

  record Queued(Step step, int slot) implements Task {
    @Override
    public int depth() {
      return 0;
    }
  }

  private final Worker worker;
  private final JobState state;
  private final WorkerSlot slot;
  private final OpenTasks.Tally tally;
  private final Budget budget = new Budget(/* adaptive= */ true, /* shared= */ false);
  private int steps;
  private boolean unannounced;
  private volatile boolean alerted;

  public StepRunner(Worker worker, OpenTasks open) {
    this.worker = worker;
    state = worker.state();
    slot = worker.slot();
    tally = open.new Tally();
    // A pool thread has used up the job's request for help, and renews it once it has a task.
    unannounced = !worker.isCaller();
  }

  /** Returns the runner of this thread's innermost job, or null if that is not one of steps. */
  public static @Nullable StepRunner current() {
    Worker worker = Worker.current();
    return worker != null && worker.runner() instanceof StepRunner runner ? runner : null;
  }

  @Override
  public final void run(Task task) {
    if (unannounced) {
      unannounced = false;
      worker.announceTasks();
    }
    steps++;
    ((Queued) task).step.run(this);
    tally.taskDone();
  }

  /** Queues {@code step}, for this worker to run later or for another to steal. */
  public final void fork(Step step) {
    tally.push(slot.queue, new Queued(step, slot.index));
    worker.announceTasks();
  }

  /**
   * Takes a queued step that is {@code wanted}, for the running step to run as a part of itself, or
   * returns null.
   *
   * @param steal whether to look beyond the newest step of this worker's own queue
   */
  public final @Nullable Step reclaim(Predicate<Step> wanted, boolean steal) {
    Predicate<Task> holdsWanted = task -> wanted.test(((Queued) task).step);
    Task task = slot.queue.popIf(holdsWanted);
    if (task == null && steal) {
      task = worker.slots().stealIf(holdsWanted);
    }
    if (task == null) {
      return null;
    }
    tally.taskDone();
    worker.noteTaken(task);
    return ((Queued) task).step;
  }

  public final int queuedSteps() {
    return slot.queue.size();
  }

  public final Worker worker() {
    return worker;
  }

  public final JobState state() {
    return state;
  }

  /** Returns the most workers that the job may have. */
  public final int maxWorkers() {
    return worker.maxWorkers();
  }

  /** Returns whether the job is stopped. It costs one volatile read. */
  public final boolean isStopped() {
    return state.isStopped();
  }

  /** A checkpoint for a long step. Returns whether it should fork its rest and return. */
  public final boolean shouldMakeWay(long now) {
    if (worker.review(now)) {
      return false;
    }
    alert();
    return true;
  }

  /** Waits until {@code done}, on the terms of {@link Worker#await}. */
  public final void await(BooleanSupplier done) {
    Worker.await(state, worker, done);
  }

  @Override
  public final void alert() {
    if (!alerted) {
      alerted = true;
    }
  }

  @Override
  public final boolean isAlerted() {
    return alerted;
  }

  /** Clears the alert, and returns whether there was one. */
  @CanIgnoreReturnValue
  public final boolean clearAlert() {
    if (!alerted) {
      return false;
    }
    alerted = false;
    return true;
  }

  @Override
  public final boolean isDue() {
    return alerted || steps >= budget.problems();
  }

  @Override
  public final void renewBudget(long nanosSpent) {
    budget.observe(steps, steps, nanosSpent);
    finish();
    clearAlert();
  }

  @Override
  public final void pause() {
    if (tally.settle()) {
      state.solve(null);
    }
  }

  @Override
  public final void finish() {
    slot.leaves += steps;
    slot.tasks += steps;
    steps = 0;
  }
}
