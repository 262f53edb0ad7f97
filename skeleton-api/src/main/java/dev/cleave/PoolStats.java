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

  /** Returns the {@linkplain RunStats#tasks() tasks} of the jobs that have ended. */
  long tasks();

  /** Returns the steals of the jobs that have ended. */
  long steals();

  /** Returns the pool's own threads, less its watchdog. */
  int threads();

  /** Returns how many of those are working on a job. */
  int busyThreads();
}
