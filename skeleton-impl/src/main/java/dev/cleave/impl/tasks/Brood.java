package dev.cleave.impl.tasks;

import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The tasks that one scope has queued. */
final class Brood {
  final AtomicInteger unfinished = new AtomicInteger();
  final AtomicInteger running = new AtomicInteger();

  /**
   * That of the nearest enclosing scope to have one. None can come between them later, since only
   * the innermost scope of a thread queues.
   */
  final @Nullable Brood parent;

  Brood(@Nullable Brood parent) {
    this.parent = parent;
  }

  boolean isWithin(Brood ancestor) {
    Brood brood = this;
    while (brood != null && brood != ancestor) {
      brood = brood.parent;
    }
    return brood != null;
  }
}
