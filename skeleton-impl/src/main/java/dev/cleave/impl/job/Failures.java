package dev.cleave.impl.job;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.FailureSite;
import dev.cleave.SkeletonException;
import org.jspecify.annotations.Nullable;

/** How what a lambda threw is shown to the caller, on every engine. */
public final class Failures {
  // A program may throw one exception object in every job, and it must not grow without end.
  private static final int MAX_NOTES = 8;

  private Failures() {}

  /** Returns {@code thrown} itself, with no allocation, or a wrapper that names the lambda. */
  @CanIgnoreReturnValue
  public static Throwable unchecked(Throwable thrown, @Nullable Object lambda) {
    if (thrown instanceof RuntimeException || thrown instanceof Error) {
      return thrown;
    }
    return new SkeletonException(
        (lambda == null ? "the job" : lambda) + " threw " + describe(thrown), thrown);
  }

  private static String describe(Throwable thrown) {
    try {
      return thrown.toString();
    } catch (RuntimeException e) {
      return thrown.getClass().getName();
    }
  }

  /** Suppresses a note on {@code failure}, so that its stack trace says where it came from. */
  public static void attachNote(Throwable failure, FailureSite site) {
    int notes = 0;
    for (Throwable suppressed : failure.getSuppressed()) {
      notes += suppressed instanceof Note ? 1 : 0;
    }
    if (notes < MAX_NOTES) {
      failure.addSuppressed(new Note(site.toString()));
    }
  }

  private static final class Note extends Exception {
    private static final long serialVersionUID = 1;

    Note(String site) {
      super(site, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    }
  }
}
