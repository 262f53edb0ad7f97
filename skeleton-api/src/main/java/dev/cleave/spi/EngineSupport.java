package dev.cleave.spi;

import dev.cleave.FailureSite;
import dev.cleave.SkeletonException;
import dev.cleave.internal.BrokenContracts;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** What an engine that calls a skeleton's lambdas by itself needs, to fail as the others do. */
public final class EngineSupport {
  // A program may throw one exception object in every job, and it must not grow without end.
  private static final int MAX_NOTES = 8;

  private EngineSupport() {}

  /**
   * Returns a copy of what {@code divide} returned.
   *
   * @throws SkeletonException if that is null, or holds a null
   */
  public static <P> List<P> checkedChildren(@Nullable List<P> children) {
    if (children == null) {
      throw BrokenContracts.nullList();
    }
    List<P> copy = new ArrayList<>(children);
    if (copy.contains(null)) {
      throw BrokenContracts.nullSubproblem(copy.indexOf(null));
    }
    return copy;
  }

  /** Returns the failure of a tree that is deeper than {@code maxDepth}. */
  public static SkeletonException tooDeep(int maxDepth) {
    return new SkeletonException(
        "the tree is deeper than maxDepth ("
            + maxDepth
            + "): most likely divide does not shrink its problem, or threshold is never true");
  }

  /**
   * Returns what {@code compute()} throws for {@code thrown}: the same object if it is unchecked,
   * with no allocation, and otherwise a {@link SkeletonException} around it.
   *
   * @param lambda the name of the lambda that threw it, or null if none did
   */
  public static Throwable unchecked(Throwable thrown, @Nullable String lambda) {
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

  /**
   * Suppresses {@code later} on a job's first failure, unless it is there already. A cancellation
   * is only the echo of that failure in a nested job, so it is left out, and the failures that were
   * suppressed on it are kept.
   */
  public static void addLaterFailure(Throwable first, Throwable later) {
    if (!(later instanceof CancellationException)) {
      suppressOnce(first, later);
      return;
    }
    // Newer JDKs wrap a cancelled future's exception in another of the same kind.
    for (Throwable echo : new Throwable[] {later, later.getCause()}) {
      if (echo instanceof CancellationException && echo != first) {
        for (Throwable failure : echo.getSuppressed()) {
          if (!(failure instanceof Note)) {
            suppressOnce(first, failure);
          }
        }
      }
    }
  }

  private static void suppressOnce(Throwable first, Throwable later) {
    for (Throwable earlier : first.getSuppressed()) {
      if (earlier == later) {
        return;
      }
    }
    if (later != first && later != first.getCause()) {
      first.addSuppressed(later);
    }
  }

  private static final class Note extends Exception {
    private static final long serialVersionUID = 1;

    Note(String site) {
      super(site, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    }
  }
}
