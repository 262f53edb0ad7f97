package dev.cleave.impl.kernel;

import org.jspecify.annotations.Nullable;

/** A subtree that a search has yet to enter, or the failure that it met there. */
public class Branch {
  public final Object problem;
  public final int depth;

  /** A score that nothing in the subtree exceeds. */
  public final double ceiling;

  public final @Nullable Throwable failure;
  public final Lambda failedIn;

  /** Its part of the whole job, roughly. */
  public double share;

  /** The number of the best solution that it is known to lie to the left of. */
  public long leftOf;

  public Branch(Object problem, int depth, double ceiling) {
    this(problem, depth, ceiling, null, Lambda.DIVIDE);
  }

  Branch(Object problem, int depth, double ceiling, @Nullable Throwable failure, Lambda failedIn) {
    this.problem = problem;
    this.depth = depth;
    this.ceiling = ceiling;
    this.failure = failure;
    this.failedIn = failedIn;
  }
}
