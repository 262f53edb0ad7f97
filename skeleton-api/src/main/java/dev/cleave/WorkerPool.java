package dev.cleave;

import static java.util.Objects.requireNonNull;

/**
 * A work-stealing pool that any number of threads may use at once.
 *
 * <p>Its threads are daemons that start on demand and retire when idle, so a pool that is never
 * closed costs nothing and does not keep the JVM alive. Not for programs to implement.
 */
public interface WorkerPool extends Engine, AutoCloseable {
  /** Returns a new pool. */
  static WorkerPool create(PoolConfig config) {
    return Providers.scheduler().createPool(requireNonNull(config, "config"));
  }

  /**
   * Returns the pool that jobs use by default. It is configured from system properties and
   * environment variables at its first successful use.
   *
   * @throws IllegalArgumentException while one of those holds a bad value
   */
  static WorkerPool common() {
    return Providers.scheduler().commonPool();
  }

  /** Returns this pool's settings. */
  PoolConfig config();

  /** Returns the pool's counters as they are now. Cheap enough for a metrics library to poll. */
  PoolStats stats();

  /**
   * Refuses new jobs, waits for the running ones (which may still nest others) and ends the pool's
   * threads. May be repeated. Does nothing to the common pool.
   *
   * <p>If the closing thread is interrupted, the running jobs are cancelled, the wait goes on, and
   * the flag stays set.
   *
   * @throws IllegalStateException if called from inside one of this pool's jobs
   */
  @Override
  void close();
}
