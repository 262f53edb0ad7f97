package dev.cleave.internal;

import dev.cleave.Base;
import dev.cleave.Divide;
import dev.cleave.ProblemCombine;
import dev.cleave.Skeleton;
import dev.cleave.Threshold;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What kind of skeleton one is, with the lambdas as the program wrote them.
 *
 * <p>Every skeleton has four lambdas, its <em>list view</em>, so an engine that knows nothing else
 * is still right. A skeleton that is more than {@link FourLambdas} carries its form in its {@code
 * combine}. The scheduler takes the short cut only while all four are still together, so a program
 * may reuse any of them in another skeleton.
 */
public sealed interface Form extends Serializable
    permits Form.FourLambdas, Fold, Form.Memo, Search, Sliced {

  /**
   * Returns the program's code in this form, for those who only look at its classes. The first is
   * never null, and is the one that the skeleton's jobs are known by. The order of the others means
   * nothing, and a lambda that the program left out is null.
   */
  @Nullable Object[] lambdas();

  /** Returns the class of the skeleton's result, as far as the form tells it. */
  default Class<?> resultType() {
    return Object.class;
  }

  /** A skeleton that is only its list view. */
  record FourLambdas<P, R extends @Nullable Object>(
      Divide<P> divide,
      ProblemCombine<? super P, R> combine,
      Base<P, R> base,
      Threshold<P> threshold)
      implements Form {
    /** Returns the list view of any skeleton. */
    @SuppressWarnings("NullAway") // Before JDK 21, javac hides that a result may be null.
    public static <P, R extends @Nullable Object> FourLambdas<P, R> of(Skeleton<P, R> skeleton) {
      return new FourLambdas<>(
          skeleton.divide(), skeleton.combine(), skeleton.base(), skeleton.threshold());
    }

    @Override
    public @Nullable Object[] lambdas() {
      return new @Nullable Object[] {base, combine, divide, AutoThreshold.codeOf(threshold)};
    }
  }

  /** A skeleton that solves each key once. With no {@code key}, a problem is its own. */
  record Memo(Skeleton<?, ?> skeleton, Skeleton.@Nullable Key<?> key) implements Form {
    @Override
    public @Nullable Object[] lambdas() {
      @Nullable Object[] own = Form.of(skeleton).lambdas();
      @Nullable Object[] all = Arrays.copyOf(own, own.length + 1);
      all[own.length] = key;
      return all;
    }

    @Override
    public Class<?> resultType() {
      return Form.of(skeleton).resultType();
    }
  }

  /** Returns the form of {@code skeleton}. */
  static Form of(Skeleton<?, ?> skeleton) {
    return skeleton.combine() instanceof Carrier<?, ?> carrier
            && carrier.divide == skeleton.divide()
            && carrier.base == skeleton.base()
            && carrier.threshold == skeleton.threshold()
        ? carrier.form
        : FourLambdas.of(skeleton);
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

  /** The {@code combine} of a skeleton that is more than its list view. */
  record Carrier<P, R extends @Nullable Object>(
      Form form, Object divide, ProblemCombine<? super P, R> own, Object base, Object threshold)
      implements ProblemCombine<P, R> {
    @Override
    public R combine(P problem, List<R> results) throws Exception {
      return own.combine(problem, results);
    }
  }
}
