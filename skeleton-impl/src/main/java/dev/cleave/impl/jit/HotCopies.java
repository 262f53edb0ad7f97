package dev.cleave.impl.jit;

import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * Gives each lambda class its own copy of some loops, once it has been through enough elements to
 * repay one. Until then it shares the original.
 *
 * @param <T> the type of the loops
 */
public final class HotCopies<T> {
  private static final long HOT_ELEMENTS = 50_000;

  private final MethodHandles.Lookup lookup;
  private final Class<T> type;
  private final T shared;
  private final PerClass<Heat> byLambda =
      new PerClass<>() {
        @Override
        protected Heat create(Class<?> lambda) {
          return new Heat();
        }
      };

  /**
   * Prepares to copy the class of {@code shared}, which must have no lambdas or nested classes.
   *
   * @param lookup a lookup in that class's package
   */
  public HotCopies(MethodHandles.Lookup lookup, Class<T> type, T shared) {
    this.lookup = lookup;
    this.type = type;
    this.shared = shared;
  }

  /** Returns the loops for {@code lambda}, which is about to see {@code elements}, unsigned. */
  public T forLambda(Object lambda, long elements) {
    Heat heat = byLambda.get(lambda.getClass());
    T own = heat.own;
    if (own != null) {
      return own;
    }
    heat.elements += elements < 0 ? HOT_ELEMENTS : Math.min(elements, HOT_ELEMENTS);
    return heat.elements < HOT_ELEMENTS ? shared : heat.copy();
  }

  private final class Heat {
    private volatile @Nullable T own;
    private long elements; // A lost update only delays the copy.

    synchronized T copy() {
      T loops = own;
      if (loops == null) {
        loops =
            ClassCopies.instantiate(lookup, shared.getClass().asSubclass(type), type, "no data")
                .orElse(shared);
        own = loops;
      }
      return loops;
    }
  }
}
