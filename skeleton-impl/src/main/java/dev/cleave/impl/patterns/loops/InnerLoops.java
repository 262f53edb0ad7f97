package dev.cleave.impl.patterns.loops;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The loops that call a user's lambda once per element. As with a skeleton's kernel, a hot lambda
 * class gets a copy of them, in which it inlines and may vectorise.
 */
abstract class InnerLoops {
  InnerLoops() {}

  abstract void visit(int from, int to, IntConsumer body);

  abstract void visitLongs(long from, long to, LongConsumer body);

  abstract <T extends @Nullable Object> void visit(
      List<T> list, int from, int to, Consumer<? super T> body);

  abstract int fold(int[] values, int from, int to, int start, IntBinaryOperator op);

  abstract long fold(long[] values, int from, int to, long start, LongBinaryOperator op);

  abstract double fold(double[] values, int from, int to, double start, DoubleBinaryOperator op);

  abstract <T extends @Nullable Object> T fold(
      T[] values, int from, int to, T start, BinaryOperator<T> op);

  /** Folds {@code values[carry]} into each value of a range, or each value's predecessor if -1. */
  abstract void prefix(long[] values, int from, int to, int carry, LongBinaryOperator op);

  abstract void prefix(int[] values, int from, int to, int carry, IntBinaryOperator op);

  abstract void prefix(double[] values, int from, int to, int carry, DoubleBinaryOperator op);

  abstract <T extends @Nullable Object> void prefix(
      T[] values, int from, int to, int carry, BinaryOperator<T> op);
}
