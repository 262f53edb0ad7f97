package dev.cleave.internal;

import dev.cleave.Recursion;
import dev.cleave.Recursion.OfLong;
import dev.cleave.Recursion.OfRange;
import dev.cleave.Threshold;
import org.jspecify.annotations.Nullable;

/**
 * The form of a fold of a {@link Recursion}. There is one record for each shape of tree and each
 * type of result, since each pair has a kernel of its own that boxes nothing. {@link Folds} gives
 * them their list views.
 */
public sealed interface Fold extends Form {
  /** A fold whose result is a long. */
  sealed interface ToLong extends Fold {
    @Override
    default Class<?> resultType() {
      return Long.class;
    }
  }

  /** A fold whose result is a double. */
  sealed interface ToDouble extends Fold {
    @Override
    default Class<?> resultType() {
      return Double.class;
    }
  }

  /** A fold of a tree whose problems hand their children to a sink. */
  sealed interface OfSink<P, R extends @Nullable Object> extends Fold {
    Recursion.Children<P> children();

    @Nullable Threshold<P> threshold();

    Object base();

    Object start();

    Object merge();

    /** Returns {@link #merge} for results that are boxed. */
    Recursion.Merge<R> boxedMerge();

    @Override
    default @Nullable Object[] lambdas() {
      return new @Nullable Object[] {
        base(), start(), merge(), children(), AutoThreshold.codeOf(threshold())
      };
    }
  }

  /** From {@link Recursion#fold}. */
  record SinkToObject<P, R extends @Nullable Object>(
      Recursion.Children<P> children,
      @Nullable Threshold<P> threshold,
      Recursion.Value<P, R> base,
      Recursion.Value<P, R> start,
      Recursion.Merge<R> merge)
      implements OfSink<P, R> {
    @Override
    public Recursion.Merge<R> boxedMerge() {
      return merge;
    }
  }

  /** From {@link Recursion#foldLong}. */
  record SinkToLong<P>(
      Recursion.Children<P> children,
      @Nullable Threshold<P> threshold,
      Recursion.LongValue<P> base,
      Recursion.LongValue<P> start,
      Recursion.LongMerge merge)
      implements OfSink<P, Long>, ToLong {
    @Override
    public Recursion.Merge<Long> boxedMerge() {
      return merge::merge;
    }
  }

  /** From {@link Recursion#foldDouble}. */
  record SinkToDouble<P>(
      Recursion.Children<P> children,
      @Nullable Threshold<P> threshold,
      Recursion.DoubleValue<P> base,
      Recursion.DoubleValue<P> start,
      Recursion.DoubleMerge merge)
      implements OfSink<P, Double>, ToDouble {
    @Override
    public Recursion.Merge<Double> boxedMerge() {
      return merge::merge;
    }
  }

  /** A fold of a binary tree of longs. */
  sealed interface OfLongs extends Fold {
    OfLong.Child left();

    OfLong.Child right();

    OfLong.IsLeaf threshold();

    Object base();

    Object merge();

    @Override
    default @Nullable Object[] lambdas() {
      return new @Nullable Object[] {base(), merge(), left(), right(), threshold()};
    }
  }

  /** From {@link OfLong#fold}. */
  record LongsToObject<R extends @Nullable Object>(
      OfLong.Child left,
      OfLong.Child right,
      OfLong.IsLeaf threshold,
      OfLong.Leaf<R> base,
      Recursion.Merge<R> merge)
      implements OfLongs {}

  /** From {@link OfLong#foldLong}. */
  record LongsToLong(
      OfLong.Child left,
      OfLong.Child right,
      OfLong.IsLeaf threshold,
      OfLong.LongLeaf base,
      Recursion.LongMerge merge)
      implements OfLongs, ToLong {}

  /** From {@link OfLong#foldDouble}. */
  record LongsToDouble(
      OfLong.Child left,
      OfLong.Child right,
      OfLong.IsLeaf threshold,
      OfLong.DoubleLeaf base,
      Recursion.DoubleMerge merge)
      implements OfLongs, ToDouble {}

  /** A fold of a binary tree of ranges. */
  sealed interface OfRanges extends Fold {
    OfRange.Split split();

    OfRange.IsLeaf threshold();

    Object base();

    Object merge();

    @Override
    default @Nullable Object[] lambdas() {
      return new @Nullable Object[] {base(), merge(), split(), threshold()};
    }
  }

  /** From {@link OfRange#fold}. */
  record RangesToObject<R extends @Nullable Object>(
      OfRange.Split split, OfRange.IsLeaf threshold, OfRange.Leaf<R> base, Recursion.Merge<R> merge)
      implements OfRanges {}

  /** From {@link OfRange#foldLong}. */
  record RangesToLong(
      OfRange.Split split,
      OfRange.IsLeaf threshold,
      OfRange.LongLeaf base,
      Recursion.LongMerge merge)
      implements OfRanges, ToLong {}

  /** From {@link OfRange#foldDouble}. */
  record RangesToDouble(
      OfRange.Split split,
      OfRange.IsLeaf threshold,
      OfRange.DoubleLeaf base,
      Recursion.DoubleMerge merge)
      implements OfRanges, ToDouble {}

  /** From {@link OfRange#run}, whose {@code after} stands where the others have their merge. */
  record RangesToVoid(
      OfRange.Split split, OfRange.IsLeaf threshold, OfRange.Action base, OfRange.After merge)
      implements OfRanges {}
}
