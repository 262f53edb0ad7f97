package dev.cleave.internal;

import dev.cleave.SkeletonException;

/** The errors of lambdas that break their contract, worded once for every engine. */
public final class BrokenContracts {
  private BrokenContracts() {}

  public static SkeletonException nullList() {
    return new SkeletonException("divide returned null instead of a list");
  }

  public static SkeletonException nullSubproblem(int index) {
    return new SkeletonException("divide returned a null subproblem at index " + index);
  }
}
