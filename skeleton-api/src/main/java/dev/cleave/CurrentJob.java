package dev.cleave;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Lets a lambda speak to the job that is running it: the innermost one, where jobs nest.
 *
 * <pre>{@code
 * List<String> texts =
 *     Parallel.common().map(files, file -> CurrentJob.blocking(() -> Files.readString(file)));
 * }</pre>
 */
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
   * Makes a call that waits, such as for a socket or a lock, and lets another thread take this
   * one's place meanwhile. Outside a job or an executor task it only calls.
   *
   * <p>A stop of the job interrupts the call, and that interrupt is cleared before this returns. It
   * closes any NIO channel that the call is using, even a shared one. In a listener, an early
   * answer is no stop. No thread stands in beyond the pool's {@linkplain
   * PoolConfig#maxSpareThreads() spare threads}, or beyond a worker limit that was set on the job
   * itself.
   *
   * @throws java.util.concurrent.CancellationException if the job is stopped before the call, or
   *     the call gives up because it is
   * @throws SkeletonException whose cause is any other checked exception of the call
   */
  @CanIgnoreReturnValue
  public static <T extends @Nullable Object> T blocking(Callable<T> call) {
    return Providers.scheduler().<T>blocking(requireNonNull(call, "call"));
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
   * @throws SkeletonException if Cleave knows that type and {@code answer} is of another: in a
   *     search, a fold or reduce of primitives, or a map, filter or find on a collection
   * @throws IllegalStateException if this thread is not running a job's lambda
   */
  @CanIgnoreReturnValue
  public static boolean finishWith(@Nullable Object answer) {
    return Providers.scheduler().finishCurrentJob(answer);
  }
}
