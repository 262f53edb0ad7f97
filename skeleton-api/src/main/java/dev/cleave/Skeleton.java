package dev.cleave;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.internal.Fold;
import dev.cleave.internal.Form;
import dev.cleave.internal.Search;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The four lambdas of a divide-and-conquer algorithm, for any number of problems. Immutable and
 * thread-safe. Its serialised form holds only within one version of Cleave.
 *
 * <p>One that comes from a {@link Recursion} or from {@link #memoized()} has four lambdas too,
 * which give the same answer more slowly. Cleave's own engines do not need them.
 *
 * <pre>{@code
 * Skeleton<Integer, Long> fib = Skeleton.<Integer, Long>builder()
 *     .divide(n -> List.of(n - 1, n - 2))
 *     .combine(r -> r.get(0) + r.get(1))
 *     .base(n -> (long) n)
 *     .threshold(n -> n < 2)
 *     .build();
 * System.out.println(fib.memoized().solve(90)); // prints 2880067194370816120
 * }</pre>
 *
 * @param <P> the problem
 * @param <R> the result
 */
public final class Skeleton<P, R extends @Nullable Object> implements Serializable {
  private static final long serialVersionUID = 1;

  private final Divide<P> divide;
  private final ProblemCombine<? super P, R> combine;
  private final Base<P, R> base;
  private final Threshold<P> threshold;

  Skeleton(
      Divide<P> divide,
      ProblemCombine<? super P, R> combine,
      Base<P, R> base,
      Threshold<P> threshold) {
    this.divide = requireNonNull(divide, "divide");
    this.combine = requireNonNull(combine, "combine");
    this.base = requireNonNull(base, "base");
    this.threshold = requireNonNull(threshold, "threshold");
  }

  /** Returns a builder, which needs all four lambdas. */
  public static <P, R extends @Nullable Object> Builder<P, R> builder() {
    return new Builder<>();
  }

  /** Solves {@code problem} on the common pool, as {@link DivideAndConquer#compute()} does. */
  @CanIgnoreReturnValue
  public R solve(P problem) {
    return new DivideAndConquer<P, R>(this, problem).compute();
  }

  /** Solves {@code problem} on {@code engine}, as {@link DivideAndConquer#compute()} does. */
  @CanIgnoreReturnValue
  public R solve(P problem, Engine engine) {
    return new DivideAndConquer<P, R>(this, problem).on(engine).compute();
  }

  /**
   * Returns a skeleton that solves equal problems only once in each job, and gives that one result
   * to every problem that asks for it. A problem that depends on itself fails the job with a {@link
   * SkeletonException}.
   *
   * @throws UnsupportedOperationException if this skeleton is a search, or is from {@code run}
   */
  public Skeleton<P, R> memoized() {
    return memoizedBy(null);
  }

  /**
   * As {@link #memoized()}, for problems with equal keys, which must have equal results.
   *
   * @throws UnsupportedOperationException if this skeleton is a search, or is from {@code run}
   */
  public Skeleton<P, R> memoized(Key<? super P> key) {
    return memoizedBy(requireNonNull(key, "key"));
  }

  private Skeleton<P, R> memoizedBy(@Nullable Key<? super P> key) {
    Form form = Form.of(this);
    if (form instanceof Search<?> search) {
      throw new UnsupportedOperationException(
          search.kind()
              + " cannot be memoized: what a search finds under a problem depends on what it found before");
    }
    if (form instanceof Fold.RangesToVoid) {
      throw new UnsupportedOperationException("run cannot be memoized: it has no results to share");
    }
    return new Form.Memo(form instanceof Form.Memo memo ? memo.skeleton() : this, key)
        .<P, R>withListView(divide, combine, base, threshold);
  }

  /**
   * Says which problems are the same, for {@link #memoized(Key)}.
   *
   * @param <P> the problem
   */
  @FunctionalInterface
  public interface Key<P> extends Serializable {
    /**
     * Returns an object with {@code equals} and {@code hashCode}, which is not null and never
     * changes.
     */
    Object of(P problem) throws Exception;
  }

  /** Returns the lambda that splits a problem. */
  public Divide<P> divide() {
    return divide;
  }

  /** Returns the lambda that merges results. */
  public ProblemCombine<? super P, R> combine() {
    return combine;
  }

  /** Returns the lambda that solves a small problem. */
  public Base<P, R> base() {
    return base;
  }

  /** Returns the lambda that says which problems are small. */
  public Threshold<P> threshold() {
    return threshold;
  }

  /**
   * Collects the four lambdas. Not thread-safe.
   *
   * @param <P> the problem
   * @param <R> the result
   */
  public static final class Builder<P, R extends @Nullable Object> {

    private @Nullable Divide<P> divide;
    private @Nullable ProblemCombine<? super P, R> combine;
    private @Nullable Base<P, R> base;
    private @Nullable Threshold<P> threshold;

    private Builder() {}

    /** Sets how a problem splits. */
    @CanIgnoreReturnValue
    public Builder<P, R> divide(Divide<P> divide) {
      this.divide = requireNonNull(divide, "divide");
      return this;
    }

    /** Sets how results merge. */
    @CanIgnoreReturnValue
    @SuppressWarnings("overloads") // The two lambdas differ in arity.
    public Builder<P, R> combine(Combine<R> combine) {
      this.combine = requireNonNull(combine, "combine");
      return this;
    }

    /** Sets how results merge, given the problem that was divided. */
    @CanIgnoreReturnValue
    public Builder<P, R> combine(ProblemCombine<? super P, R> combine) {
      this.combine = requireNonNull(combine, "combine");
      return this;
    }

    /** Sets how a small problem is solved. */
    @CanIgnoreReturnValue
    public Builder<P, R> base(Base<P, R> base) {
      this.base = requireNonNull(base, "base");
      return this;
    }

    /** Sets which problems are small: true means "solve it with base". */
    @CanIgnoreReturnValue
    public Builder<P, R> threshold(Threshold<P> threshold) {
      this.threshold = requireNonNull(threshold, "threshold");
      return this;
    }

    /**
     * Returns the skeleton.
     *
     * @throws IllegalStateException naming a lambda that was not set
     */
    public Skeleton<P, R> build() {
      return new Skeleton<P, R>(
          given(divide, "divide"),
          given(combine, "combine"),
          given(base, "base"),
          given(threshold, "threshold"));
    }

    private static <T> T given(@Nullable T lambda, String name) {
      if (lambda == null) {
        throw new IllegalStateException(
            name + " is not set: call " + name + "(...) before build()");
      }
      return lambda;
    }
  }
}
