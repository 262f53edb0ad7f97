package dev.cleave.testing;

import com.google.errorprone.annotations.CanIgnoreReturnValue;

/** Runs code with the stack all but full. */
public final class StackEnd {
  private final Runnable action;
  private int framesToSpare;

  private StackEnd(int framesToSpare, Runnable action) {
    this.framesToSpare = framesToSpare;
    this.action = action;
  }

  /** Runs {@code action} once, so many small frames from the end. Its overflow propagates. */
  public static void run(int framesToSpare, Runnable action) {
    new StackEnd(framesToSpare, action).dive();
  }

  /** As {@link #run}, and returns whether it overflowed. */
  @CanIgnoreReturnValue
  public static boolean overflows(int framesToSpare, Runnable action) {
    try {
      run(framesToSpare, action);
      return false;
    } catch (StackOverflowError e) {
      return true;
    }
  }

  @SuppressWarnings("InfiniteRecursion")
  private void dive() {
    try {
      dive();
    } catch (StackOverflowError e) {
      if (framesToSpare-- != 0) {
        throw e;
      }
      action.run();
    }
  }
}
