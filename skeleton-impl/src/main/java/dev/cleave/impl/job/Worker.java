package dev.cleave.impl.job;

import dev.cleave.PoolConfig;
import dev.cleave.impl.kernel.Lambda;
import dev.cleave.impl.sync.Spin;
import dev.cleave.impl.sync.StackRoom;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's stay in one job.
 *
 * <p>It takes the newest task of its own queue, or else steals the oldest of another's, and hands
 * it to its {@link Runner}. Between tasks, when the runner says that one is due, it passes a
 * <em>checkpoint</em>: the one place that looks for stops, reports progress, asks for more threads
 * and makes way for other jobs. A caller stays until the job is decided, and a pool thread for as
 * long as it finds tasks. Neither ever runs another job's task.
 */
public final class Worker implements Runnable {
  private static final ThreadLocal<@Nullable Worker> CURRENT = new ThreadLocal<>();

  /** How long a pool thread stays while another job waits. */
  public static final long SLICE_NANOS = 1_000_000;

  /** A barrier often opens in less time than it takes to read the clock a few times. */
  private static final int QUICK_SPINS = 32;

  final JobParts job;

  private final JobState state;
  private final WorkerSlot slot;

  /** Whether this thread waits for the job, and so stays to its end. Otherwise it is the pool's. */
  private final boolean isCaller;

  private final long arrivedAt;
  private long grantedAt;
  private final boolean expectsTinyJob;
  private boolean inNestedJob;
  private boolean lent;

  /** The worker further down this thread's stack, if any. */
  private @Nullable Worker outer;

  @SuppressWarnings("NullAway.Init") // A runner needs its worker, and so is made just after it.
  Runner runner;

  Worker(JobParts job, WorkerSlot slot, boolean isCaller, boolean expectsTinyJob) {
    this.expectsTinyJob = expectsTinyJob;
    this.job = job;
    this.slot = slot;
    this.isCaller = isCaller;
    state = job.state;
    // The first worker of a synchronous job comes straight from its start.
    arrivedAt = isCaller && !job.spec.isAsync() ? job.startNanos : now();
    grantedAt = arrivedAt;
  }

  /** Returns the innermost worker on this thread, or null. */
  public static @Nullable Worker current() {
    return CURRENT.get();
  }

  /** Captures the context of this thread, whose innermost worker is {@code worker}, for a pool. */
  public static CallerContext captureContext(PoolConfig pool, @Nullable Worker worker) {
    return new CallerContext(
        pool.context().orElse(null), worker == null ? null : worker.job.context);
  }

  /** Works until the job is decided or, for a pool thread, until it is not needed here. */
  @Override
  public void run() {
    Worker outer = CURRENT.get();
    this.outer = outer;
    try {
      CURRENT.set(this);
      if (outer != null) {
        outer.inNestedJob = true;
      }
      runTasks();
      if (job.listeners != null && state.hasSucceeded()) {
        job.listeners.succeeded();
      }
    } catch (Throwable t) {
      fail(t);
    } finally {
      if (outer != null) {
        outer.inNestedJob = false;
      }
      CURRENT.set(outer);
      slot.setSpare(!isCaller);
    }
  }

  private void runTasks() {
    try {
      boolean stay = checkpoint(arrivedAt);
      while (stay) {
        stay = runOneTask() && !state.isDecided() && (!runner.isDue() || checkpoint(now()));
      }
      if (!state.isDecided()) {
        runner.pause();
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
        runner.run(task);
      }
    } else if (isCaller && !state.isDecided()) {
      sleepUntilTasks();
      slot.alert(); // It may have been woken by an interrupt.
    }
    return task != null || isCaller;
  }

  /** Returns a stolen task, or null if none turns up soon. */
  private @Nullable Task steal() {
    Task task = state.slots.steal(slot);
    if (task != null) {
      return task;
    }
    slot.setSpare(!isCaller);
    long began = now();
    long since = System.nanoTime();
    state.slots.alertOne(slot);
    while (task == null
        && !state.isDecided()
        && (isCaller || !job.host.isAnotherJobWaiting())
        && Spin.again(since)) {
      task = state.slots.steal(slot);
    }
    grantedAt += now() - began;
    return task;
  }

  private void sleepUntilTasks() {
    state.idle.sleepUnless(
        new BooleanSupplier() {
          @Override
          public boolean getAsBoolean() {
            return state.isDecided() || state.slots.findTasks(0) > 0;
          }
        });
  }

  /** Counts {@code task} as a steal if it was queued in another slot. */
  public void noteTaken(Task task) {
    if (task.slot() != slot.index) {
      slot.steals++;
      if (job.listeners != null) {
        job.listeners.stolen(slot.index, task.slot(), task.depth());
      }
    }
  }

  /** Finds workers for the tasks that this one has just queued. */
  public void announceTasks() {
    // The fence also orders the queue's store before the read of the free slots.
    state.idle.fenceAndWakeAll();
    job.recruiter.offerTasks(slot.index);
  }

  /** From inside a lambda that will block: lets another thread in, and gives it this one's work. */
  public void lendSlot() {
    lent = true;
    state.addBlocked(1);
    runner.beforeBlocking();
    job.recruiter.start();
    announceTasks();
    state.slots.alertOne(slot);
  }

  /** Takes back {@link #lendSlot}. The first pool thread to pass a checkpoint then leaves. */
  public void reclaimSlot() {
    lent = false;
    state.addBlocked(-1);
    slot.alert();
  }

  /** Returns whether another thread could take this one's place if it blocked. */
  public boolean mayLendSlot() {
    return job.config.maxSpareThreads() > 0 && workerLimit() > 1 && job.meter == null;
  }

  /** Returns what measures this job for a profile, if anything does. */
  public @Nullable Meter meter() {
    return job.meter;
  }

  public boolean isLent() {
    return lent;
  }

  /** Returns whether the job may have other workers than this. */
  public boolean isShared() {
    return state.slots.size > 1 || (state.slots.hasBlocked() && mayLendSlot());
  }

  /** Returns whether the last few jobs of this kind were too short to be helped. */
  public boolean expectsTinyJob() {
    return expectsTinyJob;
  }

  /** Returns the worker whose lambda this thread was in when it came to this job, or null. */
  public @Nullable Worker outer() {
    return outer;
  }

  /** Returns the limit on workers that was set on the job itself, or the greatest int. */
  public int workerLimit() {
    return job.spec.maxWorkers();
  }

  private boolean checkpoint(long now) {
    runner.renewBudget(now - grantedAt);
    grantedAt = now;
    return review(now);
  }

  /** The part of a checkpoint that a long task may pass by itself. Returns whether to stay. */
  public boolean review(long now) {
    if (Thread.currentThread().isInterrupted()) {
      interrupted();
    }
    if (job.listeners != null && !state.isDecided()) {
      grantedAt += job.listeners.progressed(now);
    }
    if (isJobStopped()) {
      return false;
    }
    if (now != arrivedAt && now - job.startNanos > JobHistory.TINY_NANOS) {
      job.recruiter.start();
      job.recruiter.offerTasks();
    }
    return isCaller
        || (state.slots.vacancies() >= 0
            && (now - arrivedAt <= SLICE_NANOS || !job.host.isAnotherJobWaiting()));
  }

  /** Acts on an interrupt of this thread. Only a caller's means anything. */
  private void interrupted() {
    if (isCaller && !state.isDecided()) {
      state.cancel(StopConditions.interrupted());
    }
  }

  /**
   * Spins and then sleeps, in the middle of a task, until {@code done}. That is asked again
   * whenever {@code in} is decided or {@linkplain JobState#wakeWaiters wakes its waiters}, and if
   * this thread {@code wantsTasks}, whenever one is queued.
   *
   * @param in this thread's job, or one that it is nested in
   * @param worker this thread's innermost worker, if it has one
   */
  public static void await(
      JobState in, @Nullable Worker worker, boolean wantsTasks, BooleanSupplier done) {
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
      interrupted |= Thread.interrupted();
      if (worker != null) {
        if (interrupted) {
          worker.interrupted();
        }
        worker.review(worker.now());
      }
      (wantsTasks ? in.idle : in.meeting).sleepUnless(done);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Records a failure that none of a skeleton's lambdas is to blame for. */
  public void fail(Throwable thrown) {
    fail(thrown, null, 0, null);
  }

  /** Records what a lambda threw on this thread. */
  public void fail(Throwable thrown, @Nullable Lambda lambda, int depth, @Nullable Object problem) {
    if (isCaller && thrown instanceof InterruptedException) {
      // The lambda has consumed an interrupt that was meant for the caller.
      Thread.currentThread().interrupt();
      CancellationException interrupted = StopConditions.interrupted();
      interrupted.initCause(thrown);
      state.fail(interrupted, lambda, depth, problem);
    } else {
      state.fail(thrown, lambda, depth, problem);
    }
  }

  /** Records what a listener threw. It fails even a job that has its result. */
  public void hookFailed(Throwable thrown) {
    state.hookFailed(thrown);
  }

  /** Returns whether the outcome is decided. If so, this worker starts no more lambdas. */
  public boolean isJobStopped() {
    if (!job.stops.enforce()) {
      return false;
    }
    slot.alert(); // Whoever decided it may not have come to this slot yet.
    return true;
  }

  /** Makes {@code answer} the result of the call that the program made, unless that is decided. */
  public boolean finishJobWith(@Nullable Object answer) {
    StackRoom.check();
    JobParts called = job;
    while (called.spec.isPhase() && called.waiter != null) {
      called = called.waiter;
    }
    boolean first = called.state.answerEarly(answer);
    return isJobStopped() && first;
  }

  /** Makes the job ask for a thread for every slot from now on, however short it is. */
  public void recruitAll() {
    job.recruiter.startOversubscribing();
  }

  /** Returns whether this worker's job is {@code pool}'s, or one of {@code pool}'s waits for it. */
  public boolean isWithin(Object pool) {
    for (JobParts each = job; each != null; each = each.waiter) {
      if (each.host.pool() == pool) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the pool's workers less those that the jobs around this one hold besides this thread.
   */
  public int freeWorkers() {
    int free = job.config.workers();
    for (JobParts outer = job.waiter; outer != null; outer = outer.waiter) {
      free -= outer.host.pool() == job.host.pool() ? outer.state.slots.occupied() - 1 : 0;
    }
    return free;
  }

  /** Returns whether a lambda of this worker is in the middle of another job. Its thread only. */
  public boolean isInNestedJob() {
    return inNestedJob;
  }

  /** Returns whether this thread's stack may already hold the frames of another job. */
  public boolean isNested() {
    return job.waiter != null;
  }

  /** Returns the time of the last checkpoint, plus any spent since on other things than tasks. */
  public long grantedAt() {
    return grantedAt;
  }

  public long now() {
    return job.host.nanoTime();
  }

  /** Returns the most workers that the job may have. */
  public int maxWorkers() {
    return state.slots.size;
  }

  public boolean isCaller() {
    return isCaller;
  }

  public Runner runner() {
    return runner;
  }

  public JobState state() {
    return state;
  }

  public WorkerSlot slot() {
    return slot;
  }

  public WorkerSlots slots() {
    return state.slots;
  }

  public PoolConfig config() {
    return job.config;
  }

  public Host host() {
    return job.host;
  }
}
