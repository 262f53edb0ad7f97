package dev.cleave.internal;

import dev.cleave.Base;
import dev.cleave.Skeleton;
import java.util.List;

/**
 * Lets the profiler, which takes skeletons, take a {@code Runnable}: this is the base of a skeleton
 * of one leaf. The profiler knows it by its class, and then gives no advice on the four lambdas.
 */
public record WholeProgram(Runnable program) implements Base<String, String> {
  /** Returns the skeleton that runs the program, whatever its problem. */
  public Skeleton<String, String> toSkeleton() {
    return Skeleton.<String, String>builder()
        .threshold(whole -> true)
        .base(this)
        .divide(whole -> List.of())
        .combine(none -> "")
        .build();
  }

  @Override
  public String solve(String whole) {
    program.run();
    return whole;
  }
}
