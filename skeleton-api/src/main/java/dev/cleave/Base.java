package dev.cleave;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem that is too small to divide.
 *
 * @param <P> the problem
 * @param <R> the result
 */
@FunctionalInterface
public interface Base<P, R extends @Nullable Object> extends Serializable {
  /** Returns the result of {@code problem}, which may be null. */
  R solve(P problem) throws Exception;
}
