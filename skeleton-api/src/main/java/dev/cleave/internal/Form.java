package dev.cleave.internal;

import dev.cleave.Base;
import dev.cleave.Divide;
import dev.cleave.ProblemCombine;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.Threshold;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a skeleton really is, where that is more than its four lambdas say.
 *
 * <p>Every skeleton has the four lambdas, its <em>list view</em>, so an engine that knows nothing
 * else is still right. One that has a form carries it in its {@code combine}. The scheduler takes
 * the short cut only while all four are still together, so a program may reuse any of them in
 * another skeleton.
 */
public interface Form extends Serializable {
  /** What a fold's kernel passes up the tree. */
  enum Result {
    OBJECT,
    LONG,
    DOUBLE,
    NONE
  }

  /** What a fold's problems are. */
  enum Shape {
    SINK,
    LONGS,
    RANGES
  }

  /**
   * A fold of a {@link Recursion}.
   *
   * @param lambdas the program's own, in the order that the kernel of this shape takes
   * @param merge that of a sink's fold, on boxed results
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Fold(
      Shape shape, Result result, @Nullable Object[] lambdas, Recursion.@Nullable Merge<?> merge)
      implements Form {}

  /** A skeleton that solves each key once. With no {@code key}, a problem is its own. */
  record Memo(Skeleton<?, ?> skeleton, Skeleton.@Nullable Key<?> key) implements Form {}

  /** Returns the form of {@code skeleton}, or null if it is only its four lambdas. */
  static @Nullable Form of(Skeleton<?, ?> skeleton) {
    return skeleton.combine() instanceof Carrier<?, ?> carrier
            && carrier.divide == skeleton.divide()
            && carrier.base == skeleton.base()
            && carrier.threshold == skeleton.threshold()
        ? carrier.form
        : null;
  }

  /** Returns the skeleton of this form that has the given list view. */
  @SuppressWarnings("NullAway") // Before JDK 21, javac hides that Skeleton's result may be null.
  default <P, R extends @Nullable Object> Skeleton<P, R> withListView(
      Divide<P> divide,
      ProblemCombine<? super P, R> combine,
      Base<P, R> base,
      Threshold<P> threshold) {
    return Skeleton.<P, R>builder()
        .divide(divide)
        .combine(new Carrier<P, R>(this, divide, combine, base, threshold))
        .base(base)
        .threshold(threshold)
        .build();
  }

  /** The {@code combine} of a skeleton with a form. */
  record Carrier<P, R extends @Nullable Object>(
      Form form, Object divide, ProblemCombine<? super P, R> own, Object base, Object threshold)
      implements ProblemCombine<P, R> {
    @Override
    public R combine(P problem, List<R> results) throws Exception {
      return own.combine(problem, results);
    }
  }
}
