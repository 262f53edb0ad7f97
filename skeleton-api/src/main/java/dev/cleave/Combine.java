package dev.cleave;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges the results of a problem's subproblems.
 *
 * @param <R> the result
 */
@FunctionalInterface
public interface Combine<R extends @Nullable Object> extends ProblemCombine<Object, R> {
  /**
   * Returns the result of the problem that was divided.
   *
   * @param results those of its subproblems, in the order of {@link Divide#divide}. The list is
   *     unmodifiable and may be kept.
   */
  R combine(List<R> results) throws Exception;

  /** Calls {@link #combine(List)}. Do not override it: an engine may call that one directly. */
  @Override
  default R combine(Object problem, List<R> results) throws Exception {
    return combine(results);
  }
}
