package dev.cleave.bench.workload;

import dev.cleave.Skeleton;
import java.util.List;
import java.util.concurrent.ForkJoinTask;

/**
 * A skeleton with its input, and the same algorithm in each peer's best ordinary form.
 *
 * @param <P> the problem
 * @param <R> the result
 */
public interface Workload<P, R> {
  Skeleton<P, R> skeleton();

  /** Returns the skeleton at another threshold, if the sample has one. */
  default Skeleton<P, R> skeleton(int threshold) {
    return skeleton();
  }

  P problem();

  default P freshProblem() {
    reset();
    return problem();
  }

  /** Restores input that a run has changed. Never timed. */
  default void reset() {}

  /** Throws {@link IllegalStateException} unless {@code result} is the independent answer. */
  void check(R result);

  /** Returns the result as the user sees it: a number, a string, or a record of those. */
  default Object answer(R result) {
    return result;
  }

  /** Returns what the user should know of a result that is not whole. */
  default List<String> warnings(R result) {
    return List.of();
  }

  /** Solves the problem by plain recursion. */
  R serial();

  /** Returns a {@code RecursiveTask} that forks all children but one, and computes that one. */
  ForkJoinTask<R> recursiveTask();

  /** Returns a {@code CountedCompleter}, for a sample that lists that peer. */
  default ForkJoinTask<R> countedCompleter() {
    throw new UnsupportedOperationException("no CountedCompleter fits " + getClass());
  }

  /** Solves the problem on the JDK's common pool, for a sample that lists that peer. */
  default R parallelStream() {
    throw new UnsupportedOperationException("no parallel stream fits " + getClass());
  }

  /** Throws {@link IllegalStateException} unless the two are equal. */
  static void expect(Object expected, Object actual) {
    if (!expected.equals(actual)) {
      throw new IllegalStateException("wrong answer: " + actual + " (expected " + expected + ")");
    }
  }
}
