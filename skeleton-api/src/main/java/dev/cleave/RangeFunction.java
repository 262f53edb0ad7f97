package dev.cleave;

import org.jspecify.annotations.Nullable;

/**
 * The result of one part of a {@linkplain Parallel#reduce(int, int, RangeFunction,
 * java.util.function.BinaryOperator) reduction}.
 *
 * @param <R> the result
 */
@FunctionalInterface
public interface RangeFunction<R extends @Nullable Object> {
  /** Returns the result of the indices from {@code from} up to {@code to}. */
  R apply(int from, int to);
}
