package dev.cleave;

/** Carries a lambda's checked exception as its cause, or reports a broken contract. */
public final class SkeletonException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Reports a broken contract. */
  public SkeletonException(String message) {
    super(message);
  }

  /** Carries {@code cause}. */
  public SkeletonException(String message, Throwable cause) {
    super(message, cause);
  }
}
