package dev.cleave.impl.kernel;

import static java.util.Objects.requireNonNull;

import dev.cleave.Skeleton;
import dev.cleave.internal.Form;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Says which class of kernel runs which form of skeleton. */
public final class Kernels {
  private static final Kernel.Factory LISTS = new ListKernel();

  private Kernels() {}

  /** In a class of their own, so that a program with four lambdas does not load them. */
  private static final class ForFolds {
    static final Map<List<Enum<?>>, Kernel.Factory> FACTORIES =
        Map.of(
            List.of(Form.Shape.SINK, Form.Result.OBJECT), new ObjectSink(),
            List.of(Form.Shape.SINK, Form.Result.LONG), new LongSink(),
            List.of(Form.Shape.SINK, Form.Result.DOUBLE), new DoubleSink(),
            List.of(Form.Shape.LONGS, Form.Result.OBJECT), new LongsToObjectKernel(),
            List.of(Form.Shape.LONGS, Form.Result.LONG), new LongsToLongKernel(),
            List.of(Form.Shape.LONGS, Form.Result.DOUBLE), new LongsToDoubleKernel(),
            List.of(Form.Shape.RANGES, Form.Result.OBJECT), new RangesToObjectKernel(),
            List.of(Form.Shape.RANGES, Form.Result.LONG), new RangesToLongKernel(),
            List.of(Form.Shape.RANGES, Form.Result.DOUBLE), new RangesToDoubleKernel(),
            List.of(Form.Shape.RANGES, Form.Result.NONE), new RangesToVoidKernel());
  }

  /** Returns the program's lambdas in {@code skeleton}, in the order that its kernel takes. */
  public static @Nullable Object[] lambdasOf(Skeleton<?, ?> skeleton) {
    return Form.of(skeleton) instanceof Form.Fold fold
        ? fold.lambdas()
        : ListKernel.lambdasOf(skeleton);
  }

  /**
   * Returns the cache of the kernels for {@code skeleton}, given its {@link #lambdasOf lambdas}.
   */
  public static KernelCache<Kernel.Factory> cacheOf(
      Skeleton<?, ?> skeleton, @Nullable Object[] lambdas) {
    Kernel.Factory shared =
        Form.of(skeleton) instanceof Form.Fold fold
            ? requireNonNull(ForFolds.FACTORIES.get(List.of(fold.shape(), fold.result())))
            : LISTS;
    return KernelCache.of(Kernel.Factory.class, shared, lambdas);
  }
}
