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

/** The class that is copied for each hot lambda. It must have no lambdas or nested classes. */
final class PlainLoops extends InnerLoops {
  @Override
  void visit(int from, int to, IntConsumer body) {
    for (int i = from; i < to; i++) {
      body.accept(i);
    }
  }

  @Override
  void visitLongs(long from, long to, LongConsumer body) {
    for (long i = from; i < to; i++) {
      body.accept(i);
    }
  }

  @Override
  <T extends @Nullable Object> void visit(
      List<T> list, int from, int to, Consumer<? super T> body) {
    for (int i = from; i < to; i++) {
      body.accept(list.get(i));
    }
  }

  @Override
  int fold(int[] values, int from, int to, int start, IntBinaryOperator op) {
    int total = start;
    for (int i = from; i < to; i++) {
      total = op.applyAsInt(total, values[i]);
    }
    return total;
  }

  @Override
  long fold(long[] values, int from, int to, long start, LongBinaryOperator op) {
    long total = start;
    for (int i = from; i < to; i++) {
      total = op.applyAsLong(total, values[i]);
    }
    return total;
  }

  @Override
  double fold(double[] values, int from, int to, double start, DoubleBinaryOperator op) {
    double total = start;
    for (int i = from; i < to; i++) {
      total = op.applyAsDouble(total, values[i]);
    }
    return total;
  }

  @Override
  <T extends @Nullable Object> T fold(T[] values, int from, int to, T start, BinaryOperator<T> op) {
    T total = start;
    for (int i = from; i < to; i++) {
      total = op.apply(total, values[i]);
    }
    return total;
  }

  @Override
  void prefix(long[] values, int from, int to, int carry, LongBinaryOperator op) {
    for (int i = from; i < to; i++) {
      values[i] = op.applyAsLong(values[carry < 0 ? i - 1 : carry], values[i]);
    }
  }

  @Override
  void prefix(int[] values, int from, int to, int carry, IntBinaryOperator op) {
    for (int i = from; i < to; i++) {
      values[i] = op.applyAsInt(values[carry < 0 ? i - 1 : carry], values[i]);
    }
  }

  @Override
  void prefix(double[] values, int from, int to, int carry, DoubleBinaryOperator op) {
    for (int i = from; i < to; i++) {
      values[i] = op.applyAsDouble(values[carry < 0 ? i - 1 : carry], values[i]);
    }
  }

  @Override
  <T extends @Nullable Object> void prefix(
      T[] values, int from, int to, int carry, BinaryOperator<T> op) {
    for (int i = from; i < to; i++) {
      values[i] = op.apply(values[carry < 0 ? i - 1 : carry], values[i]);
    }
  }
}
