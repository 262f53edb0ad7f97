package dev.cleave;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import org.jspecify.annotations.Nullable;

/** Lets a lambda speak to the job that is running it: the innermost one, where jobs nest. */
public final class CurrentJob {
  private CurrentJob() {}

  /**
   * Returns whether the job has failed, been cancelled, timed out or got its answer early. A long
   * leaf can poll this and give up; whatever it then returns is dropped. Outside a job it is false.
   */
  public static boolean isStopped() {
    return Providers.scheduler().isCurrentJobStopped();
  }

  /**
   * Makes {@code answer} the result of the whole job, and drops the rest of its work. The calling
   * lambda goes on to its end, and what it returns is dropped too.
   *
   * <p>From a lambda of {@link Parallel}, it ends that call, which returns {@code answer} if it has
   * a result. An ended sort leaves its array unchanged, and an ended scan leaves it partly scanned.
   *
   * @param answer a value of the skeleton's result type, which the compiler cannot check here
   * @return false if the job had already been answered or stopped
   * @throws IllegalStateException if this thread is not running a job's lambda
   */
  @CanIgnoreReturnValue
  public static boolean finishWith(@Nullable Object answer) {
    return Providers.scheduler().finishCurrentJob(answer);
  }
}
