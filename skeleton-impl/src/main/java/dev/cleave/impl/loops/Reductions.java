package dev.cleave.impl.loops;

import dev.cleave.RangeFunction;
import dev.cleave.Skeleton;
import dev.cleave.impl.steps.Jobs;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/** Reduce, as a skeleton whose tree depends on the range alone. */
public final class Reductions {
  /** Enough parts to spread a few costly indices, and few enough to cost about a microsecond. */
  private static final int MIN_PARTS = 64;

  private Reductions() {}

  private record Range(int from, int to) {
    long size() {
      return (long) to - from;
    }

    List<Range> halves() {
      int middle = (int) (from + size() / 2);
      return List.of(new Range(from, middle), new Range(middle, to));
    }
  }

  /** Reduces a range, for {@code key}: the user's lambda that does the work. */
  @SuppressWarnings("NullAway") // Before JDK 21, javac hides that Skeleton's result may be null.
  public static <R extends @Nullable Object> R reduce(
      Jobs jobs, Object key, int from, int to, RangeFunction<R> part, BinaryOperator<R> merge) {
    long size = Loops.span(from, to);
    long largest =
        Math.max(1, Chunk.divideUp(size, Math.max(MIN_PARTS, (long) Math.sqrt((double) size) / 4)));
    Skeleton<Range, R> skeleton =
        Skeleton.<Range, R>builder()
            .divide(Range::halves)
            .combine(results -> merge.apply(results.get(0), results.get(1)))
            .base(range -> part.apply(range.from(), range.to()))
            .threshold(range -> range.size() <= largest)
            .build();
    return jobs.solve(key, skeleton, new Range(from, to));
  }

  public static long reduce(Jobs jobs, long[] values, long identity, LongBinaryOperator op) {
    InnerLoops loops = InnerLoops.of(op, values.length);
    return Reductions.<Long>reduce(
        jobs,
        op,
        0,
        values.length,
        (lo, hi) -> loops.fold(values, lo, hi, identity, op),
        op::applyAsLong);
  }

  public static double reduce(
      Jobs jobs, double[] values, double identity, DoubleBinaryOperator op) {
    InnerLoops loops = InnerLoops.of(op, values.length);
    return Reductions.<Double>reduce(
        jobs,
        op,
        0,
        values.length,
        (lo, hi) -> loops.fold(values, lo, hi, identity, op),
        op::applyAsDouble);
  }

  public static <T extends @Nullable Object> T reduce(
      Jobs jobs, T[] values, T identity, BinaryOperator<T> op) {
    InnerLoops loops = InnerLoops.of(op, values.length);
    return Reductions.<T>reduce(
        jobs, op, 0, values.length, (lo, hi) -> loops.fold(values, lo, hi, identity, op), op);
  }
}
