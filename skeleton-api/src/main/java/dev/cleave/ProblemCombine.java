package dev.cleave;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Combine} that also sees the problem that was divided.
 *
 * @param <P> the problem
 * @param <R> the result
 */
@FunctionalInterface
public interface ProblemCombine<P, R extends @Nullable Object> extends Serializable {
  /**
   * Returns the result of {@code problem}.
   *
   * @param results those of its subproblems, in the order of {@link Divide#divide}. The list is
   *     unmodifiable and may be kept.
   */
  R combine(P problem, List<R> results) throws Exception;
}
