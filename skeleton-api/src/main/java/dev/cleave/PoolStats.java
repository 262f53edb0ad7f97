package dev.cleave;

/**
 * A snapshot of a pool's counters, from {@link WorkerPool#stats()}. Not for programs to implement.
 */
public interface PoolStats {
  /** Returns the jobs that have been submitted and have not ended. */
  int runningJobs();

  /** Returns the jobs that have ended with a result. */
  long completedJobs();

  /** Returns the jobs that have failed, been cancelled or timed out. */
  long failedJobs();

  /** Returns the {@linkplain RunStats#tasks() tasks} of all jobs so far, the running ones too. */
  long tasks();

  /** Returns the steals of all jobs so far, the running ones too. */
  long steals();

  /** Returns the pool's own threads, less its watchdog. */
  int threads();

  /** Returns how many of those are working on a job or an executor task. */
  int busyThreads();

  /** Returns how many of the {@linkplain #runningJobs() running jobs} are waiting for a thread. */
  default int waitingJobs() {
    throw Providers.notIn(this);
  }

  /** Returns the threads, callers included, that are in {@link CurrentJob#blocking}. */
  default int blockedThreads() {
    throw Providers.notIn(this);
  }
}
