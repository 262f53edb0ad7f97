package dev.cleave.spark;

import static java.util.Objects.requireNonNull;

import dev.cleave.FailureSite;
import dev.cleave.spi.EngineSupport;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Carries a failure through the local job that stands in for the user's, whose own note of depth
 * and problem would be wrong. If a stop comes first, it is suppressed on that, and shows its cause.
 */
final class LambdaFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient @Nullable FailureSite site;
  private transient @Nullable Throwable forCaller;

  LambdaFailure(Throwable thrown, @Nullable FailureSite site) {
    super(null, thrown, /* enableSuppression= */ true, /* writableStackTrace= */ false);
    this.site = site;
  }

  Throwable thrown() {
    return requireNonNull(getCause());
  }

  @Nullable FailureSite site() {
    return site;
  }

  /** Returns the unchecked exception that {@code compute()} throws, the same one each time. */
  synchronized Throwable forCaller() {
    if (forCaller == null) {
      forCaller = EngineSupport.unchecked(thrown(), site == null ? null : site.lambda());
      // A failure on an executor has its note already.
      if (site != null
          && Arrays.stream(forCaller.getSuppressed())
              .noneMatch(note -> site.toString().equals(note.getMessage()))) {
        EngineSupport.attachNote(forCaller, site);
      }
    }
    return forCaller;
  }
}
