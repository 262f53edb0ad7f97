package dev.cleave;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.cleave.internal.AutoThreshold;
import java.io.Serializable;

/**
 * Decides where dividing stops. Write one as a lambda, or let each job learn it with {@link #auto}.
 *
 * @param <P> the problem
 */
@FunctionalInterface
public interface Threshold<P> extends Serializable {
  /** Returns true to solve {@code problem} with {@link Base}, false to {@link Divide} it. */
  boolean isBaseCase(P problem) throws Exception;

  /**
   * Returns a threshold that each job learns for itself. The job times the small problems that it
   * divides, and once problems of some size have proved short, it gives those of that size or less
   * to {@code base}. So {@code base} should be the plain serial code, able to solve any size.
   *
   * <pre>{@code
   * long result =
   *     new DivideAndConquer<Integer, Long>(
   *             n -> List.of(n - 1, n - 2),
   *             r -> r.get(0) + r.get(1),
   *             n -> serialFib(n),
   *             Threshold.auto(n -> n, 1),
   *             45)
   *         .compute();
   * System.out.println(result); // prints 1134903170
   * }</pre>
   *
   * <p>{@code base} must give what dividing would give. Where the two differ, as in the last bits
   * of a sum of doubles, the answer may vary from run to run, and a fixed threshold is the cure.
   *
   * <p>Problems of one size are taken to be about equal in work. Where a few hold most of it, or
   * block, they may end up in one long call of {@code base}, and a fixed threshold is better.
   *
   * <p>Pass this object itself: a lambda around it is a fixed threshold. It holds no state, so jobs
   * may share it. Its {@link #isBaseCase} is {@code size.of(problem) <= smallest}, which is all
   * that a {@linkplain Skeleton#memoized() memoised} job goes by.
   *
   * @param size a problem's size
   * @param smallest a problem of this size or less is never divided
   * @throws IllegalArgumentException if {@code smallest} is NaN
   * @see RunStats#largestBaseSize()
   */
  static <P> Threshold<P> auto(Size<P> size, double smallest) {
    requireNonNull(size, "size");
    checkArgument(!Double.isNaN(smallest), "smallest: NaN (expected a number)");
    return new AutoThreshold<>(size, smallest);
  }

  /**
   * Measures a problem, for {@link #auto}.
   *
   * @param <P> the problem
   */
  @FunctionalInterface
  interface Size<P> extends Serializable {
    /**
     * Returns any measure that grows with the work in {@code problem}, such as a length or the
     * moves left. It need not be proportional to the work, or positive. NaN fails the job with a
     * {@link SkeletonException}.
     */
    double of(P problem) throws Exception;
  }
}
