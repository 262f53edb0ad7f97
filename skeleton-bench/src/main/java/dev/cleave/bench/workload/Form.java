package dev.cleave.bench.workload;

import dev.cleave.bench.io.Names;

/** How Cleave is given a workload that it can take in several ways. */
public enum Form {
  /** As four lambdas, or as the one call of a pattern. */
  PLAIN,
  RECURSION,
  /** As a plain method that uses {@code Fork}. */
  FORK,
  /** As a recursion by {@code Parallel.invoke}. */
  INVOKE,
  /** As a recursion that spawns in a scope. */
  SCOPE;

  /** Returns this form as a case's variant. */
  @Override
  public String toString() {
    return this == PLAIN ? "" : Names.of(this);
  }
}
