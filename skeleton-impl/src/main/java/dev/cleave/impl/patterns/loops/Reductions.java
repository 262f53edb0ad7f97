package dev.cleave.impl.patterns.loops;

import dev.cleave.IndexRange;
import dev.cleave.RangeFunction;
import dev.cleave.Skeleton;
import dev.cleave.impl.patterns.launch.PatternJobs;
import dev.cleave.impl.run.tree.TreeWork;
import dev.cleave.impl.worker.CurrentWorker;
import dev.cleave.internal.Ranges;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Reduce, as a skeleton whose tree depends on the range alone. */
public final class Reductions {
  /** Enough parts to spread a few costly indices, and few enough to cost about a microsecond. */
  private static final int MIN_PARTS = 64;

  private Reductions() {}

  /** Reduces a range, for {@code key}: the user's lambda that does the work. */
  public static <R extends @Nullable Object> R reduce(
      PatternJobs jobs,
      Object key,
      int from,
      int to,
      RangeFunction<R> part,
      BinaryOperator<R> merge) {
    long size = Loops.span(from, to);
    long largest =
        Math.max(1, Chunk.divideUp(size, Math.max(MIN_PARTS, (long) Math.sqrt((double) size) / 4)));
    return Reductions.<R>reduce(jobs, key, from, to, largest, part, merge);
  }

  /** Reduces a range by halving it until no part has more than {@code largest} indices. */
  @SuppressWarnings("NullAway") // Before JDK 21, javac hides that Skeleton's result may be null.
  public static <R extends @Nullable Object> R reduce(
      PatternJobs jobs,
      Object key,
      int from,
      int to,
      long largest,
      RangeFunction<R> part,
      BinaryOperator<R> merge) {
    Loops.span(from, to);
    Skeleton<IndexRange, R> skeleton =
        Skeleton.<IndexRange, R>builder()
            .divide(Ranges::halves)
            .combine(results -> merge.apply(results.get(0), results.get(1)))
            .base(range -> part.apply(range.from(), range.to()))
            .threshold(range -> (long) range.to() - range.from() <= largest)
            .build();
    return jobs.<R>submit(key, TreeWork.ofOwnTree(skeleton, new IndexRange(from, to))).await();
  }

  public static <A, V extends @Nullable Object, O> V reduce(
      PatternJobs jobs, ArrayType<A, V, O> type, A values, V identity, O op) {
    ArrayLoops<A, V, O> loops = type.loopsFor(op, values);
    return Reductions.<V>reduce(
        jobs.returning(type.valueType),
        op,
        0,
        loops.length(values),
        (from, to) -> loops.fold(values, from, to, identity, op, CurrentWorker.get().state()),
        (left, right) -> loops.apply(op, left, right));
  }
}
