package dev.cleave.spark;

import dev.cleave.FailureSite;
import dev.cleave.spi.EngineSupport;
import org.jspecify.annotations.Nullable;

/**
 * Carries a failure through the local jobs that stand in for the user's, whose own notes of depth
 * and problem would be wrong.
 */
final class LambdaFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Throwable thrown;
  private final transient @Nullable FailureSite site;
  private transient @Nullable Throwable forCaller;

  LambdaFailure(Throwable thrown, @Nullable FailureSite site) {
    super(null, null, /* enableSuppression= */ true, /* writableStackTrace= */ false);
    this.thrown = thrown;
    this.site = site;
  }

  /** Returns what was thrown, with the later failures that this has collected suppressed on it. */
  synchronized Throwable thrown() {
    for (Throwable later : getSuppressed()) {
      if (later instanceof LambdaFailure failure && failure.thrown != thrown) {
        thrown.addSuppressed(failure.thrown);
      }
    }
    return thrown;
  }

  @Nullable FailureSite site() {
    return site;
  }

  /** Returns the unchecked exception that {@code compute()} throws, the same one each time. */
  synchronized Throwable forCaller() {
    if (forCaller == null) {
      forCaller = EngineSupport.unchecked(thrown, site == null ? null : site.lambda());
      if (site != null) {
        EngineSupport.attachNote(forCaller, site);
      }
    }
    return forCaller;
  }
}
