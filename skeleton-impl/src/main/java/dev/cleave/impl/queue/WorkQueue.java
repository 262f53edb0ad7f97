package dev.cleave.impl.queue;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A worker's tasks. The owner takes the newest and thieves take the oldest.
 *
 * <p>Ownership may pass between threads if the handover is a happens-before edge. A queue keeps no
 * reference to a task that it has handed out.
 *
 * @param <T> the task
 */
public interface WorkQueue<T> {
  /** Owner only. Adds a task, which must never have been in this queue before. */
  void push(T task);

  /** Owner only. Takes the newest task, or returns null if there is none. */
  @Nullable T pop();

  /** Any thread. Takes the oldest task, or returns null if there is none. */
  @Nullable T steal();

  /** Owner only. As {@link #pop}, if that task is wanted. A queue may also look past it. */
  @Nullable T popIf(Predicate<? super T> wanted);

  /** Any thread. As {@link #steal}, if that task is wanted. A queue may also look past it. */
  @Nullable T stealIf(Predicate<? super T> wanted);

  /** Any thread. Returns the number of tasks, perhaps less the one that the owner is popping. */
  int size();
}
