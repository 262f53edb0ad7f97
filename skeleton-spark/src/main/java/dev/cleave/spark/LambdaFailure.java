package dev.cleave.spark;

import dev.cleave.FailureSite;
import dev.cleave.spi.EngineSupport;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Carries a failure through the local job that stands in for the user's, whose own note of depth
 * and problem would be wrong.
 */
final class LambdaFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Throwable thrown;
  private final transient @Nullable FailureSite site;

  LambdaFailure(Throwable thrown, @Nullable FailureSite site) {
    super(null, null, /* enableSuppression= */ true, /* writableStackTrace= */ false);
    this.thrown = thrown;
    this.site = site;
  }

  Throwable thrown() {
    return thrown;
  }

  @Nullable FailureSite site() {
    return site;
  }

  /** Returns the unchecked exception that {@code compute()} throws. */
  Throwable forCaller() {
    Throwable unchecked = EngineSupport.unchecked(thrown, site == null ? null : site.lambda());
    // A failure on an executor has its note already.
    if (site != null
        && Arrays.stream(unchecked.getSuppressed())
            .noneMatch(note -> site.toString().equals(note.getMessage()))) {
      EngineSupport.attachNote(unchecked, site);
    }
    return unchecked;
  }
}
