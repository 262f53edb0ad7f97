package dev.cleave;

import java.util.concurrent.CancellationException;

/** The job's {@linkplain DivideAndConquer#timeout timeout} passed before it had a result. */
public final class DeadlineException extends CancellationException {
  private static final long serialVersionUID = 1;

  /** Creates the exception, for an engine to throw. */
  public DeadlineException(String message) {
    super(message);
  }
}
