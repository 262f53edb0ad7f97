package dev.cleave.impl.run.step;

import dev.cleave.impl.run.CountedRunner;
import dev.cleave.impl.run.OpenTasks;
import dev.cleave.impl.worker.Meter;
import dev.cleave.impl.worker.Slot;
import dev.cleave.impl.worker.Task;
import dev.cleave.impl.worker.Worker;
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
public class StepRunner extends CountedRunner {
  /** A piece of a job that may {@linkplain #fork fork} further steps. */
  @FunctionalInterface
  public interface Step {
    void run(StepRunner runner);
  }

  /** A running step that holds work which it could do without. */
  public interface Holder {
    /** Forks that work, from inside a lambda that is about to block. */
    void letGo(StepRunner runner);
  }

  record Queued(Step step, int slot) implements Task {
    @Override
    public int depth() {
      return 0;
    }
  }

  /** Hears of each step from this runner. A step tells it of what else it waits for. */
  public final Meter meter;

  private final Slot slot;
  private @Nullable Holder holder;

  public StepRunner(Worker worker, OpenTasks open) {
    super(worker, open);
    slot = worker.slot();
    meter = worker.meter();
  }

  @Override
  protected final void runTask(Task task) {
    countProblem();
    slot.tasks++;
    slot.leaves++;
    ((Queued) task).step.run(this);
    holder = null;
    meter.ends(state());
  }

  /** Until the running step ends: has {@code holder} let go, once, if this thread blocks. */
  public final void hold(@Nullable Holder holder) {
    this.holder = holder;
  }

  /** Returns whether the running step's holder has yet to let go. */
  public final boolean isHolding() {
    return holder != null;
  }

  @Override
  public final void beforeBlocking() {
    Holder held = holder;
    if (held != null) {
      holder = null;
      held.letGo(this);
    }
  }

  @Override
  protected final void noTaskLeft() {
    meter.waits(state());
    state().solve(null);
  }

  /** Queues {@code step}, for this worker to run later or for another to steal. */
  public final void fork(Step step) {
    push(new Queued(isMetered() ? startingHere(step) : step, slot.index));
  }

  /** Returns whether the job is being profiled. */
  public final boolean isMetered() {
    return meter != Meter.NONE;
  }

  /**
   * Tells the meter that the work since {@code began} was so many like {@code pieces}, each of
   * which could have begun at {@code readyAt}, as could the work that follows.
   */
  public final void meterSideBySide(long pieces, long began, long readyAt) {
    meter.begins(began + (meter.now() - began) / Math.max(1, pieces));
    meter.ends(state());
    meter.begins(readyAt);
  }

  private Step startingHere(Step step) {
    long start = meter.now();
    return runner -> {
      meter.begins(start);
      step.run(runner);
    };
  }

  /** As {@link #takeIf}, for steps. */
  public final @Nullable Step reclaim(Predicate<Step> wanted, boolean steal) {
    return takeIf(task -> wanted.test(((Queued) task).step), steal) instanceof Queued queued
        ? queued.step
        : null;
  }

  public final int queuedSteps() {
    return slot.queue.size();
  }

  /** Returns the most workers that the job may have. */
  public final int maxWorkers() {
    return worker().maxWorkers();
  }

  /** A checkpoint for a long step. Returns whether it should fork its rest and return. */
  public final boolean shouldMakeWay(long now) {
    if (worker().review(now)) {
      return false;
    }
    alert();
    return true;
  }

  /** Any thread. Waits until {@code done}, on the terms of {@link Worker#await}. */
  public final void await(BooleanSupplier done) {
    worker().await(done);
  }
}
