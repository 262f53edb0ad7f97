package dev.cleave;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tasks that each run once those they depend on have, from {@link Parallel#graph()}. A task can
 * only name earlier ones, so there are no cycles. One thread builds the graph, and runs it once.
 */
public interface TaskGraph {
  /** Adds a task that depends on nothing. */
  @CanIgnoreReturnValue
  <T extends @Nullable Object> Node<T> add(Supplier<? extends T> task);

  /** Adds a task that gets the result of {@code input}. */
  @CanIgnoreReturnValue
  <A extends @Nullable Object, T extends @Nullable Object> Node<T> add(
      Node<A> input, Function<? super A, ? extends T> task);

  /** Adds a task that gets the results of two others. */
  @CanIgnoreReturnValue
  <A extends @Nullable Object, B extends @Nullable Object, T extends @Nullable Object> Node<T> add(
      Node<A> first, Node<B> second, BiFunction<? super A, ? super B, ? extends T> task);

  /** Adds a task that gets the results of {@code inputs}, in their order. */
  @CanIgnoreReturnValue
  <A extends @Nullable Object, T extends @Nullable Object> Node<T> add(
      List<? extends Node<? extends A>> inputs, Function<? super List<A>, ? extends T> task);

  /**
   * Runs every task, as one job.
   *
   * @throws IllegalStateException if the graph has been run before
   */
  void run();

  /**
   * A task of a graph.
   *
   * @param <T> its result
   */
  interface Node<T extends @Nullable Object> {
    /**
     * Returns what the task returned.
     *
     * @throws IllegalStateException if it has not run to its end
     */
    T result();
  }
}
