package dev.cleave.impl.queue;

import dev.cleave.QueueStrategy;
import org.jspecify.annotations.Nullable;

/** Makes the queues of one job. */
public final class WorkQueues {
  private WorkQueues() {}

  /**
   * Returns the queue for one more worker.
   *
   * <p>Under {@code SHARED} every worker owns the same deque, and so takes the newest task of all.
   * Taking the oldest would walk the tree breadth first, and hold a whole level in memory.
   *
   * @param first the queue of the job's first worker, or null if this is the first
   */
  public static <T> WorkQueue<T> create(QueueStrategy strategy, @Nullable WorkQueue<T> first) {
    if (strategy == QueueStrategy.LOCK_FREE) {
      return new ChaseLevDeque<>();
    }
    return strategy == QueueStrategy.SHARED && first != null ? first : new LockingDeque<>();
  }
}
