package dev.cleave;

/** Hears of a job's steals. Set one with {@link DivideAndConquer#onSteal}. */
@FunctionalInterface
public interface StealListener {
  /**
   * Called on the thief's thread before it runs the task, so perhaps by several threads at once.
   *
   * @param thief the worker that took the task. A job's workers are numbered from 0
   * @param victim the worker that had queued it
   * @param depth the depth of the stolen problems in the tree
   */
  void stolen(int thief, int victim, int depth);
}
