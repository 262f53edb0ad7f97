package dev.cleave.impl.kernel;

import dev.cleave.Base;
import dev.cleave.Combine;
import dev.cleave.Divide;
import dev.cleave.ProblemCombine;
import dev.cleave.Skeleton;
import dev.cleave.Threshold;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * Those of a shape's lambdas that capture nothing, and so are the same in all its skeletons. In a
 * kernel's static field they are constants, which the JIT calls without a load or a check of class.
 *
 * <p>It must be a record: the JIT does not trust the final fields of an ordinary class.
 */
record FixedLambdas(
    @Nullable Divide<Object> divide,
    @Nullable ProblemCombine<Object, @Nullable Object> combine,
    @Nullable Combine<@Nullable Object> plainCombine,
    @Nullable Base<Object, @Nullable Object> base,
    @Nullable Threshold<Object> threshold) {
  static final FixedLambdas NONE = new FixedLambdas(null, null, null, null, null);

  static FixedLambdas of(Skeleton<Object, @Nullable Object> skeleton) {
    ClassLoader home = skeleton.divide().getClass().getClassLoader();
    ProblemCombine<Object, @Nullable Object> combine = ifFixed(skeleton.combine(), home);
    return new FixedLambdas(
        ifFixed(skeleton.divide(), home),
        combine,
        ifPlain(combine),
        ifFixed(skeleton.base(), home),
        ifFixed(skeleton.threshold(), home));
  }

  /**
   * Returns {@code combine} if it takes the results alone. Ask once, and not at each node: on JDK
   * 17 a "no" is a search of the lambda's interfaces every time, even when the lambda is a
   * constant.
   */
  static @Nullable Combine<@Nullable Object> ifPlain(
      @Nullable ProblemCombine<Object, @Nullable Object> combine) {
    return combine instanceof Combine<@Nullable Object> plain ? plain : null;
  }

  // An object of a written class could tell itself from another, while a lambda has no "this". And
  // a kernel hangs off the class of divide, where it would pin any other loader.
  private static <T> @Nullable T ifFixed(T lambda, @Nullable ClassLoader home) {
    Class<?> type = lambda.getClass();
    return type.isHidden()
            && type.isSynthetic()
            && type.getSuperclass() == Object.class
            && type.getClassLoader() == home
            && hasNoFields(type)
        ? lambda
        : null;
  }

  private static boolean hasNoFields(Class<?> type) {
    try {
      return type.getDeclaredFields().length == 0;
    } catch (SecurityException notAllowedToLook) {
      return false;
    }
  }

  /** Returns those that the class of {@code kernel} was copied with. */
  static FixedLambdas givenTo(MethodHandles.Lookup kernel) {
    return kernel.lookupClass().isHidden() ? ClassCopies.dataOf(kernel, FixedLambdas.class) : NONE;
  }

  /** Returns {@code fixed} if there is one. The JIT decides that once, and drops the other. */
  static <T> T or(@Nullable T fixed, T own) {
    return fixed != null ? fixed : own;
  }
}
