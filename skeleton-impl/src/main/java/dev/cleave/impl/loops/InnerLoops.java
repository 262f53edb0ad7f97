package dev.cleave.impl.loops;

import dev.cleave.impl.kernel.ClassCopies;
import dev.cleave.impl.kernel.PerClass;
import java.lang.invoke.MethodHandles;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The loops that call a user's lambda once per element. As with a skeleton's kernel, a hot lambda
 * class gets a copy of them, in which it inlines and may vectorise.
 */
public abstract class InnerLoops {
  private static final long HOT_ELEMENTS = 50_000;

  private static final PerClass<Heat> BY_LAMBDA = new PerClass<>(type -> new Heat());

  private static final class Heat {
    private static final InnerLoops SHARED = new PlainLoops();
    private volatile @Nullable InnerLoops own;
    private long elements; // A lost update only delays the copy.

    synchronized InnerLoops copy() {
      InnerLoops loops = own;
      if (loops == null) {
        loops =
            ClassCopies.instantiate(
                    MethodHandles.lookup(), PlainLoops.class, InnerLoops.class, "no data")
                .orElse(SHARED);
        own = loops;
      }
      return loops;
    }
  }

  InnerLoops() {}

  /** Returns the loops for {@code lambda}, which is about to see {@code elements}, unsigned. */
  public static InnerLoops of(Object lambda, long elements) {
    Heat heat = BY_LAMBDA.get(lambda.getClass());
    InnerLoops own = heat.own;
    if (own != null) {
      return own;
    }
    heat.elements += elements < 0 ? HOT_ELEMENTS : Math.min(elements, HOT_ELEMENTS);
    return heat.elements < HOT_ELEMENTS ? Heat.SHARED : heat.copy();
  }

  abstract void visit(int from, int to, IntConsumer body);

  abstract void visitLongs(long from, long to, LongConsumer body);

  abstract <T extends @Nullable Object> void visit(
      List<T> list, int from, int to, Consumer<? super T> body);

  abstract long fold(long[] values, int from, int to, long start, LongBinaryOperator op);

  abstract double fold(double[] values, int from, int to, double start, DoubleBinaryOperator op);

  abstract <T extends @Nullable Object> T fold(
      T[] values, int from, int to, T start, BinaryOperator<T> op);

  /** Folds {@code values[carry]} into each value of a range, or each value's predecessor if -1. */
  abstract void prefix(long[] values, int from, int to, int carry, LongBinaryOperator op);

  abstract void prefix(double[] values, int from, int to, int carry, DoubleBinaryOperator op);

  abstract <T extends @Nullable Object> void prefix(
      T[] values, int from, int to, int carry, BinaryOperator<T> op);

  /** Merges {@code steps} values stably, and returns how many of them came from the left. */
  public abstract <T extends @Nullable Object> int merge(
      T[] left,
      int l,
      T[] right,
      int r,
      T[] target,
      int out,
      int steps,
      Comparator<? super T> order);
}
