package dev.cleave;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;

/**
 * A work-stealing pool that any number of threads may use at once.
 *
 * <p>Its threads are daemons that start on demand and retire when idle, so a pool that is never
 * closed costs nothing and does not keep the JVM alive. Not for programs to implement.
 *
 * <pre>{@code
 * try (WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(4).build())) {
 *   System.out.println(fib.solve(30, pool)); // prints 832040
 * }
 * }</pre>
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
   * Returns an executor that runs plain tasks on the pool's threads, by turns with its jobs. A task
   * gets its submitter's {@linkplain ContextCarrier context} and may start jobs. What it throws
   * goes to its thread's uncaught-exception handler, and the thread goes on. Once the pool is
   * closed, a task from outside it gets {@link java.util.concurrent.RejectedExecutionException}.
   */
  default Executor executor() {
    throw Providers.notIn(this);
  }

  /**
   * Returns a new view of {@link #executor()}, for code that demands an {@link ExecutorService}. To
   * shut a view down, or close it, concerns only the tasks that were given to that view, and never
   * ends the pool. A view needs no shutting down.
   *
   * <p>A task may call {@code invokeAll} and {@code invokeAny}, on however few workers.
   */
  default ExecutorService executorService() {
    throw Providers.notIn(this);
  }

  /**
   * Refuses new jobs and tasks, waits for those that it has (which may still start others) and ends
   * the pool's threads. May be repeated. Does nothing to the common pool.
   *
   * <p>If the closing thread is interrupted, the running jobs are cancelled, the wait goes on, and
   * the flag stays set.
   *
   * @throws IllegalStateException if called from inside one of this pool's jobs or tasks
   */
  @Override
  void close();
}
