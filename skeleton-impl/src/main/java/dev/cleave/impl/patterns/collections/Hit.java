package dev.cleave.impl.patterns.collections;

import dev.cleave.impl.worker.CurrentWorker;
import dev.cleave.impl.worker.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Where a search of some consecutive items ended, if it has. A sequential stream ends at the first
 * item that passes the test, or at which the test or the source throws, so each of these is a hit.
 * It counts only once all the items before it have been tested.
 */
final class Hit<T extends @Nullable Object> {
  private boolean found;
  private @Nullable T item;
  private @Nullable Throwable thrown;

  void match(T passed) {
    found = true;
    item = passed;
  }

  void fail(Throwable failure) {
    Worker worker = CurrentWorker.get();
    if (worker.isCallersInterrupt(failure)) {
      worker.fail(failure); // It is no item's failure, and must not be dropped.
    }
    found = true;
    thrown = thrown != null ? thrown : failure;
  }

  boolean isFound() {
    return found;
  }

  boolean isMatch() {
    return found && thrown == null;
  }

  @Nullable T item() {
    return item;
  }

  /** Fails this thread's job if the hit is a failure. Returns whether it is a match. */
  boolean settle() {
    if (thrown != null) {
      CurrentWorker.get().fail(thrown);
    }
    return isMatch();
  }
}
