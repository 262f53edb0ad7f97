package dev.cleave.impl.worker;

import dev.cleave.PoolConfig;
import dev.cleave.impl.job.Host;
import dev.cleave.impl.job.JobHistory;
import dev.cleave.impl.job.JobState;
import dev.cleave.impl.sync.Spin;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How a worker finds its tasks.
 *
 * <p>It takes the newest task of its own queue, or else steals the oldest of another's, and hands
 * it to its {@link Runner}. Between tasks, when the runner says that one is due, it passes a
 * <em>checkpoint</em>: the one place that looks for stops, reports progress, asks for more threads
 * and makes way for other jobs. A caller stays until the job is decided, and a pool thread for as
 * long as it finds tasks. Neither ever runs another job's task.
 */
final class WorkerLoop extends Stay implements Worker {
  private final long arrivedAt;
  private final boolean expectsTinyJob;
  private long checkpointAt;

  WorkerLoop(JobParts job, Slot slot, @Nullable Wait wait, boolean expectsTinyJob) {
    super(job, slot, wait);
    this.expectsTinyJob = expectsTinyJob;
    // The first worker of a synchronous job comes straight from its start.
    arrivedAt = isCaller && !job.spec.isAsync() ? job.startNanos : now();
    checkpointAt = arrivedAt;
  }

  /**
   * Works until the job is decided, a caller is interrupted, or a pool thread is not needed here.
   */
  @Override
  void runTasks() {
    try {
      boolean stay = checkpoint(arrivedAt);
      while (stay) {
        stay = runOneTask() && !state.isDecided() && (!runner.isDue() || checkpoint(now()));
      }
      if (!state.isDecided()) {
        runner.pause();
        if (isCaller) {
          slot.queueFirstTask();
          announceTasks();
        }
      }
    } finally {
      runner.finish();
    }
  }

  /** Runs one task, or waits for one. Returns false if it is time to leave instead. */
  private boolean runOneTask() {
    Task task = slot.pop();
    if (task == null) {
      runner.pause();
      task = state.isDecided() ? null : steal();
    }
    if (task != null) {
      slot.setSpare(false);
      noteTaken(task);
      if (!state.isDecided()) {
        runTask(task);
      }
    } else if (isCaller && !state.isDecided()) {
      sleepUntilTasks();
      slot.alert(); // It may have been woken by an interrupt.
    }
    return task != null || isCaller;
  }

  /** Returns a stolen task, or null if none turns up soon. */
  private @Nullable Task steal() {
    Task task = slots.steal(slot);
    if (task != null) {
      return task;
    }
    slot.setSpare(!isCaller);
    long began = now();
    long since = System.nanoTime();
    slots.alertOne(slot);
    while (task == null
        && !state.isDecided()
        && (isCaller || !job.host.isAnotherJobWaiting())
        && Spin.again(since)) {
      task = slots.steal(slot);
    }
    checkpointAt += now() - began;
    return task;
  }

  private void sleepUntilTasks() {
    BooleanSupplier hasWork =
        new BooleanSupplier() {
          @Override
          public boolean getAsBoolean() {
            return state.isDecided() || slots.findTasks(0) > 0;
          }
        };
    job.sleep(state.idle, hasWork, outer);
  }

  @Override
  public @Nullable Task takeIf(Predicate<Task> wanted, boolean steal) {
    Task task = slot.queue.popIf(wanted);
    if (task == null && steal) {
      task = slots.stealIf(wanted);
    }
    if (task != null) {
      noteTaken(task);
    }
    return task;
  }

  /** Counts {@code task} as a steal if it was queued in another slot. */
  private void noteTaken(Task task) {
    if (task.slot() != slot.index) {
      slot.steals++;
      if (job.listeners != null) {
        tell(job.listeners.steal(slot.index, task.slot(), task.depth()));
      }
    }
  }

  @Override
  public boolean isShared() {
    return slots.size > 1 || (slots.hasBlocked() && job.mayHaveStandIns());
  }

  private boolean checkpoint(long now) {
    runner.renewBudget(now - checkpointAt);
    checkpointAt = now;
    return review(now);
  }

  @Override
  public boolean review(long now) {
    if (job.listeners != null && job.listeners.isProgressDue(now) && !isJobStopped()) {
      tell(job.listeners.progress(now, slots.progress()));
      checkpointAt += now() - now;
    }
    if (isJobStopped()) {
      return false;
    }
    if (now != arrivedAt && now - job.startNanos > JobHistory.TINY_NANOS) {
      job.recruiter.start();
      job.recruiter.offerTasks();
    }
    if (isCaller) {
      // What an interrupt means is for the wait that brought this thread here to say.
      return !Thread.currentThread().isInterrupted();
    }
    return slots.vacancies() >= 0
        && (now - arrivedAt <= Host.TURN_NANOS || !job.host.isAnotherJobWaiting());
  }

  @Override
  public int recruitAll() {
    job.recruiter.startOversubscribing();
    return Math.min(slots.size, job.freeWorkers());
  }

  @Override
  public int helpersInSight() {
    return job.host.helpersInSight();
  }

  @Override
  public void setOneAtATime(boolean now) {
    slots.setOneAtATime(now);
  }

  @Override
  public boolean hasBlocked() {
    return slots.hasBlocked();
  }

  @Override
  public boolean shouldExpectBlocking() {
    return !expectsTinyJob && job.mayHaveStandIns();
  }

  @Override
  public boolean expectsTinyJob() {
    return expectsTinyJob;
  }

  @Override
  public boolean isNested() {
    return job.waiter != null;
  }

  @Override
  public long checkpointAt() {
    return checkpointAt;
  }

  @Override
  public long now() {
    return job.host.nanoTime();
  }

  @Override
  public int maxWorkers() {
    return slots.size;
  }

  @Override
  public JobState state() {
    return state;
  }

  @Override
  public Slot slot() {
    return slot;
  }

  @Override
  public PoolConfig config() {
    return job.config;
  }

  @Override
  public Meter meter() {
    return job.meter;
  }
}
