package dev.cleave;

import com.google.errorprone.annotations.CheckReturnValue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Stages that a source's items pass through, from {@link Parallel#pipeline}. Adding a stage returns
 * a new pipeline. The source and the serial stages see one item at a time, and need no locks.
 *
 * @param <T> what the last stage gives
 */
public interface Pipeline<T extends @Nullable Object> {
  /** Adds a stage that may work on many items at once. */
  @CheckReturnValue
  <R extends @Nullable Object> Pipeline<R> parallel(Function<? super T, ? extends R> stage);

  /** Adds a stage that gets one item at a time, in the source's order. */
  @CheckReturnValue
  <R extends @Nullable Object> Pipeline<R> serialInOrder(Function<? super T, ? extends R> stage);

  /** Adds a stage that gets one item at a time, as they come. */
  @CheckReturnValue
  <R extends @Nullable Object> Pipeline<R> serialAnyOrder(Function<? super T, ? extends R> stage);

  /** Runs until the source is empty, and drops what the last stage gives. */
  void run();

  /** Runs until the source is empty, with {@code sink} as a last serial stage in order. */
  void run(Consumer<? super T> sink);
}
