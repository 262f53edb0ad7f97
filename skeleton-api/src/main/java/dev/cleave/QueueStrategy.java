package dev.cleave;

/** How a job's tasks are queued. */
public enum QueueStrategy {
  /** A Chase-Lev deque per worker. The default. */
  LOCK_FREE,
  /** A deque per worker, each behind one lock. */
  LOCKING,
  /** One locked queue for all workers. */
  SHARED
}
