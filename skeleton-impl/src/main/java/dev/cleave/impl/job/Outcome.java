package dev.cleave.impl.job;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cleave.FailureSite;
import dev.cleave.impl.kernel.Lambda;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * How a job ends: the first result, failure or stop decides it. Recording an unchecked failure
 * needs no memory, since the failure may be that there is none.
 */
final class Outcome {
  enum State {
    /** The root has its result. */
    SOLVED,
    /** Ended with work undone. */
    STOPPED
  }

  /** Null while it is open: any other first value would cost each job a fence. */
  private volatile @Nullable State state;

  // Written once, before the state, so whoever has seen it decided needs no lock to read them.
  private @Nullable Object result;
  private @Nullable Throwable failure; // Always unchecked.

  @GuardedBy("this")
  private @Nullable Lambda lambda;

  @GuardedBy("this")
  private int depth;

  @GuardedBy("this")
  private @Nullable Object problem;

  @GuardedBy("this")
  private boolean noted;

  boolean isDecided() {
    return state != null;
  }

  boolean isStopped() {
    return state == State.STOPPED;
  }

  boolean hasFailed() {
    return isDecided() && failure != null;
  }

  void solve(@Nullable Object rootResult) {
    decide(State.SOLVED, rootResult, null);
  }

  boolean answerEarly(@Nullable Object answer) {
    return decide(State.STOPPED, answer, null);
  }

  @CanIgnoreReturnValue
  boolean cancel(CancellationException reason) {
    return decide(State.STOPPED, null, reason);
  }

  /** Records a failure that no lambda is to blame for. */
  void fail(Throwable thrown) {
    fail(thrown, null, 0, null);
  }

  synchronized void fail(
      Throwable thrown, @Nullable Lambda lambda, int depth, @Nullable Object problem) {
    if (isDecided()) {
      suppress(thrown);
      return;
    }
    decide(State.STOPPED, null, Failures.unchecked(thrown, lambda));
    this.lambda = lambda;
    this.depth = depth;
    this.problem = problem;
  }

  @CanIgnoreReturnValue
  private synchronized boolean decide(
      State end, @Nullable Object result, @Nullable Throwable failure) {
    if (isDecided()) {
      return false;
    }
    this.result = result;
    this.failure = failure;
    state = end;
    return true;
  }

  @GuardedBy("this")
  private void suppress(Throwable later) {
    try {
      // A later cancellation is only a nested job's echo of this one's stop.
      if (failure == null
          || later == failure
          || later == failure.getCause()
          || later instanceof CancellationException) {
        return;
      }
      for (Throwable earlier : failure.getSuppressed()) {
        if (earlier == later) {
          return;
        }
      }
      failure.addSuppressed(later);
    } catch (VirtualMachineError noRoom) {
      // The first failure stands without it.
    }
  }

  /** Once the job has ended: returns its failure, with a note of the site on it, or null. */
  synchronized @Nullable Throwable failure() {
    if (failure != null && lambda != null && !noted) {
      noted = true;
      try {
        Failures.attachNote(failure, site().orElseThrow());
      } catch (VirtualMachineError noRoom) {
        // The failure stands without it.
      }
    }
    return failure;
  }

  /** Once the job has ended: returns its result, or throws its failure. */
  @SuppressWarnings({"unchecked", "NullAway", "TypeParameterUnusedInFormals"}) // R is the root's.
  <R extends @Nullable Object> R report() {
    if (failure == null) {
      return (R) result;
    }
    if (failure() instanceof Error error) {
      throw error;
    }
    throw (RuntimeException) failure;
  }

  synchronized Optional<FailureSite> site() {
    return lambda == null || problem == null
        ? Optional.empty()
        : Optional.of(FailureSite.of(lambda.toString(), depth, problem));
  }
}
