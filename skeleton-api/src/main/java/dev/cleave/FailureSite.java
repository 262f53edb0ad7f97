package dev.cleave;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;

/** Where a job failed: which lambda, at what depth, on which problem. Immutable. */
public final class FailureSite {
  private static final int MAX_PROBLEM_TEXT = 200;

  private final String lambda;
  private final int depth;
  private final Object problem;

  private FailureSite(String lambda, int depth, Object problem) {
    this.lambda = requireNonNull(lambda, "lambda");
    this.depth = depth;
    this.problem = requireNonNull(problem, "problem");
  }

  /** Returns this site, for an engine to report. */
  public static FailureSite of(String lambda, int depth, Object problem) {
    return new FailureSite(lambda, depth, problem);
  }

  /**
   * Returns "divide", "combine", "base" or "threshold". A {@link Recursion}'s lambdas go by those
   * names too: what makes children is "divide", and start, merge and after are "combine". A search
   * also has "goal" (or its isSolution), "value" and "bound", and a memoised skeleton has "key".
   */
  public String lambda() {
    return lambda;
  }

  /** Returns the problem's depth in the tree. The root has depth 0. */
  public int depth() {
    return depth;
  }

  /** Returns the problem that the lambda was working on. */
  public Object problem() {
    return problem;
  }

  /** Returns a short description, whatever the problem's own {@code toString()} does. */
  @Override
  public String toString() {
    return lambda + " failed at depth " + depth + " on problem " + problemText();
  }

  private String problemText() {
    try {
      return Ascii.truncate(problem.toString(), MAX_PROBLEM_TEXT, "...");
    } catch (Throwable t) {
      return problem.getClass().getName()
          + " (its toString() threw "
          + t.getClass().getName()
          + ")";
    }
  }
}
