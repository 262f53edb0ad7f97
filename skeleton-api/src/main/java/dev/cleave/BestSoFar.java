package dev.cleave;

import static java.util.Objects.requireNonNull;

/**
 * The best solution that an optimisation has met up to some moment. A better one may exist: only
 * the job's result is the optimum. Immutable.
 *
 * @param <P> the problem
 */
public final class BestSoFar<P> {
  private final P solution;
  private final double value;

  private BestSoFar(P solution, double value) {
    this.solution = requireNonNull(solution, "solution");
    this.value = value;
  }

  /** Returns this solution with its value, for an engine to report. */
  public static <P> BestSoFar<P> of(P solution, double value) {
    return new BestSoFar<>(solution, value);
  }

  /** Returns the solution. */
  public P solution() {
    return solution;
  }

  /** Returns its value. */
  public double value() {
    return value;
  }

  @Override
  public String toString() {
    return "BestSoFar{value=" + value + ", solution=" + solution + "}";
  }
}
