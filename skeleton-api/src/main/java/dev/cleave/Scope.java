package dev.cleave;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Cilk's spawn and sync, inside {@link Parallel#scope}.
 *
 * <p>A spawned task may run on another thread, or at once as a plain call, so it must not wait for
 * the code after its spawn. It may spawn into the same scope, or open one of its own. Scopes nested
 * like that are one job: the first failure ends them all, even if some code catches it. A scope
 * that asks for another pool, timeout or worker limit, or is {@linkplain Parallel#isolated()
 * isolated}, is a job of its own.
 *
 * <p>The tasks that one body or task spawns into its innermost scope start in the order written.
 */
public interface Scope {
  /** Lets {@code task} run in parallel with the code that follows. */
  void spawn(Runnable task);

  /**
   * As {@link #spawn(Runnable)}, for a task with a result. Any thread may ask for the result, and
   * waits if the task has not ended. In the scope's own body, that wait is a sync.
   */
  @CanIgnoreReturnValue
  <T extends @Nullable Object> Supplier<T> spawn(Supplier<T> task);

  /**
   * {@link #spawn(Supplier)} under a name of its own, for languages such as Kotlin in which a
   * lambda fits both overloads.
   */
  default <T extends @Nullable Object> Supplier<T> spawnValue(Supplier<T> task) {
    return this.<T>spawn(task);
  }

  /**
   * Returns once every task spawned into this scope has ended. Meanwhile this thread runs only
   * those tasks and their descendants.
   *
   * @throws IllegalStateException if called from one of those tasks, or another thread
   * @throws java.util.concurrent.CancellationException if the job has failed or been stopped
   */
  void sync();
}
