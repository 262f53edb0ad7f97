package dev.cleave.impl.job;

import dev.cleave.DeadlineException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * The reasons to stop a job that nobody announces, and that must be looked for: its deadline, an
 * interrupt of its caller, and the stop of a job that it is nested in.
 */
final class Limits {
  // Not a Duration, whose class takes a cold JVM a millisecond to initialise.
  private static final long FOR_EVER_SECONDS = 100L * 365 * 24 * 60 * 60;

  private final Outcome outcome;
  private final long startNanos;
  private final @Nullable Duration timeout;
  private final long timeoutNanos;
  private final @Nullable Thread caller;

  // Cut when the job ends, or jobs that each start the next would chain up without end.
  private @Nullable Limits outer;

  /**
   * Creates the limits of a job that starts at {@code startNanos}.
   *
   * @param caller the thread in {@code compute()}, or null for an asynchronous job
   */
  Limits(
      Outcome outcome,
      long startNanos,
      @Nullable Duration timeout,
      @Nullable Thread caller,
      @Nullable Limits outer) {
    this.outcome = outcome;
    this.startNanos = startNanos;
    this.timeout = timeout == null || timeout.toSeconds() > FOR_EVER_SECONDS ? null : timeout;
    this.timeoutNanos = this.timeout == null ? 0 : this.timeout.toNanos();
    this.caller = caller;
    this.outer = outer;
  }

  /** Any thread. Decides the outcome if a limit is reached, and returns whether it is decided. */
  boolean enforce() {
    if (outcome.isDecided()) {
      return true;
    }
    if (caller != null && caller.isInterrupted()) {
      outcome.cancel(interrupted());
    } else if (timeout != null && System.nanoTime() - startNanos >= timeoutNanos) {
      outcome.cancel(new DeadlineException("the job did not end within its timeout of " + timeout));
    } else if (isOuterStopped()) {
      outcome.cancel(new CancellationException("the job that this one is nested in was stopped"));
    } else {
      return false;
    }
    return true;
  }

  private boolean isOuterStopped() {
    for (Limits job = outer; job != null; job = job.outer) {
      if (job.outcome.isStopped()) {
        return true;
      }
    }
    return false;
  }

  boolean hasCaller() {
    return caller != null;
  }

  void detach() {
    outer = null;
  }

  static CancellationException interrupted() {
    return new CancellationException("the thread that was waiting for the job was interrupted");
  }
}
