package dev.cleave.bench.workload;

import java.util.concurrent.CountedCompleter;
import org.jspecify.annotations.Nullable;

/** A completer that forks its right halves in a loop, and adds their sums to its own. */
abstract class SumCompleter extends CountedCompleter<Long> {
  private @Nullable SumCompleter lastChild;
  private @Nullable SumCompleter previousSibling;
  private long sum;

  SumCompleter(@Nullable SumCompleter parent) {
    super(parent);
  }

  /** Forks children until a leaf is left, and returns its sum. */
  abstract long forkAndSolve();

  final void forkChild(SumCompleter child) {
    child.previousSibling = lastChild;
    lastChild = child;
    addToPendingCount(1);
    child.fork();
  }

  @Override
  public final void compute() {
    sum = forkAndSolve();
    tryComplete();
  }

  @Override
  public final void onCompletion(CountedCompleter<?> caller) {
    for (SumCompleter child = lastChild; child != null; child = child.previousSibling) {
      sum += child.sum;
    }
    lastChild = null;
  }

  @Override
  public final Long getRawResult() {
    return sum;
  }
}
