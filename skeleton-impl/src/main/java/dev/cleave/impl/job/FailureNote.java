package dev.cleave.impl.job;

import dev.cleave.FailureSite;

/** Suppressed on a job's failure, so that its stack trace says where in the tree it came from. */
final class FailureNote extends Exception {
  private static final long serialVersionUID = 1;

  // A program may throw one exception object in every job, and it must not grow without end.
  private static final int MAX_NOTES = 8;

  private FailureNote(String site) {
    super(site, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
  }

  static void attach(Throwable failure, FailureSite site) {
    int notes = 0;
    for (Throwable suppressed : failure.getSuppressed()) {
      notes += suppressed instanceof FailureNote ? 1 : 0;
    }
    if (notes < MAX_NOTES) {
      failure.addSuppressed(new FailureNote(site.toString()));
    }
  }
}
