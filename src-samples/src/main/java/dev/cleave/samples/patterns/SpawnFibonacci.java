package dev.cleave.samples.patterns;

import dev.cleave.Parallel;
import java.util.function.Supplier;

/** Spawn and sync: Cilk's first example, with no cut-off. */
public final class SpawnFibonacci {
  private SpawnFibonacci() {}

  /** Returns the n-th Fibonacci number. */
  public static long fib(Parallel parallel, int n) {
    if (n < 2) {
      return n;
    }
    return parallel.computeInScope(
        scope -> {
          Supplier<Long> first = scope.spawn(() -> fib(parallel, n - 1));
          long second = fib(parallel, n - 2);
          scope.sync();
          return first.get() + second;
        });
  }
}
