package dev.cleave;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import dev.cleave.internal.AutoThreshold;
import dev.cleave.internal.Fold;
import dev.cleave.internal.Folds;
import dev.cleave.internal.Ranges;
import dev.cleave.internal.Search;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The shape of a tree: how a problem divides, and where that stops. Each method adds what to
 * compute over the tree, and returns an ordinary {@link Skeleton}. Immutable and thread-safe. Its
 * serialised form holds only within one version of Cleave.
 *
 * <pre>{@code
 * Recursion<Path> files = Recursion.of((path, out) -> {
 *   try (var entries = Files.newDirectoryStream(path)) {
 *     entries.forEach(out);
 *   }
 * }, path -> !Files.isDirectory(path));
 * long bytes = files.foldLong(Files::size, folder -> 0, Long::sum).solve(Path.of("src"));
 * }</pre>
 *
 * <p>Unlike the four lambdas, these forms make no list and box no long or double, but a node still
 * costs some nanoseconds more than in plain recursion. Where nodes are tiny, use {@link
 * Threshold#auto} or {@link Fork}. Except for {@link #findAny} and a {@linkplain Threshold#auto
 * learnt threshold}, the answer is that of plain recursion, bit for bit: a merge need not be
 * associative. Any lambda may throw, and is called by many threads at once.
 *
 * @param <P> the problem
 */
@SuppressWarnings("SameNameButDifferent") // Each kind of tree names its own lambdas alike.
public final class Recursion<P> implements Serializable {
  private static final long serialVersionUID = 1;

  private final Children<P> children;
  private final @Nullable OrderedChildren<P> ordered;
  private final @Nullable Threshold<P> threshold;
  private final @Nullable SearchBase<P> searchBase;

  private Recursion(
      Children<P> children,
      @Nullable OrderedChildren<P> ordered,
      @Nullable Threshold<P> threshold,
      @Nullable SearchBase<P> searchBase) {
    this.searchBase = searchBase;
    this.children = requireNonNull(children, "children");
    this.ordered = ordered;
    this.threshold = threshold;
  }

  /**
   * Returns the tree in which {@code children} is called on every problem. One with none is a leaf.
   */
  public static <P> Recursion<P> of(Children<P> children) {
    return new Recursion<>(children, null, null, null);
  }

  /**
   * As {@link #of(Children)}, but {@code children} is not called where {@code threshold} is true.
   * With {@link Threshold#auto}, take a fold that has a base of its own, or search {@link
   * #withBase}. That base must be serial code for a problem's whole subtree.
   */
  public static <P> Recursion<P> of(Children<P> children, Threshold<P> threshold) {
    return new Recursion<>(children, null, requireNonNull(threshold, "threshold"), null);
  }

  /**
   * As {@link #of(Children)}, for children that come in order of their bound, the most promising
   * first. Once a search has pruned one, the rest need not be made.
   */
  public static <P> Recursion<P> ofOrdered(OrderedChildren<P> children) {
    return new Recursion<>(takingAll(children), children, null, null);
  }

  /**
   * As {@link #ofOrdered(OrderedChildren)}, with the threshold of {@link #of(Children, Threshold)}.
   */
  public static <P> Recursion<P> ofOrdered(OrderedChildren<P> children, Threshold<P> threshold) {
    return new Recursion<>(
        takingAll(children), children, requireNonNull(threshold, "threshold"), null);
  }

  private static <P> Children<P> takingAll(OrderedChildren<P> children) {
    requireNonNull(children, "children");
    return (problem, out) ->
        children.offer(
            problem,
            child -> {
              out.accept(child);
              return true;
            });
  }

  /** Returns a binary tree of longs, whose leaves are those where {@code threshold} is true. */
  public static OfLong ofLongs(OfLong.Child left, OfLong.Child right, OfLong.IsLeaf threshold) {
    return new OfLong(left, right, threshold);
  }

  /** Returns a binary tree of ranges, whose leaves are those where {@code threshold} is true. */
  public static OfRange ofRanges(OfRange.Split split, OfRange.IsLeaf threshold) {
    return new OfRange(split, threshold);
  }

  /**
   * Returns a binary tree of ranges whose threshold is {@linkplain Threshold#auto learnt}, with a
   * range's length as its size. The base must be able to solve a range of any length. A range of
   * one index or none is never split. Where a few indices hold most of the work, or block, give a
   * fixed threshold instead.
   */
  public static OfRange ofRanges(OfRange.Split split) {
    return new OfRange(split, AutoThreshold.ByLength.INSTANCE);
  }

  /**
   * As {@link #ofRanges(OfRange.Split)}, with each range split in the middle. Of an odd number of
   * indices, the right half gets the larger part.
   */
  public static OfRange halving() {
    return ofRanges(Ranges::middle);
  }

  /**
   * Returns the tree that halves a range until it has {@code grain} indices or fewer. Of an odd
   * number, the right half gets the larger part.
   *
   * @throws IllegalArgumentException if {@code grain} is below 1
   */
  public static OfRange halving(int grain) {
    checkArgument(grain >= 1, "grain: %s (expected 1 or more)", grain);
    return new OfRange(Ranges::middle, (from, to) -> (long) to - from <= grain);
  }

  /**
   * Returns this tree for searches that hand each problem at the threshold to {@code base}: the
   * program's own serial search, which may change one board in place. Cleave divides only the top
   * of the tree, and the answer is still that of the serial search.
   *
   * @throws IllegalStateException if this tree has no threshold. A fold of the tree that is
   *     returned throws it too
   */
  public Recursion<P> withBase(SearchBase<P> base) {
    requireNonNull(base, "base");
    checkState(
        threshold != null,
        "withBase(...) needs a threshold to say where the base takes over: give one to Recursion.of or ofOrdered, such as Threshold.auto(size, 0)");
    return new Recursion<>(children, ordered, threshold, base);
  }

  /**
   * Folds the tree. A problem's result is {@code base} where the threshold is true. Otherwise it is
   * {@code start}, with each child's result merged in from left to right.
   */
  public <R extends @Nullable Object> Skeleton<P, R> fold(
      Value<P, R> base, Value<P, R> start, Merge<R> merge) {
    checkFold(base, start, merge);
    return Folds.<P, R>ofSink(
        new Fold.SinkToObject<P, R>(children, threshold, base, start, merge), base, start);
  }

  /**
   * Folds the tree, with {@code value} as both base and start.
   *
   * @throws IllegalStateException if the threshold is {@linkplain Threshold#auto learnt}
   */
  public <R extends @Nullable Object> Skeleton<P, R> fold(Value<P, R> value, Merge<R> merge) {
    checkValueMayBeBase("fold");
    return this.<R>fold(requireNonNull(value, "value"), value, merge);
  }

  /** As {@link #fold(Value, Value, Merge)}, with no boxing. */
  public Skeleton<P, Long> foldLong(LongValue<P> base, LongValue<P> start, LongMerge merge) {
    checkFold(base, start, merge);
    return Folds.<P, Long>ofSink(
        new Fold.SinkToLong<>(children, threshold, base, start, merge), base::of, start::of);
  }

  /** As {@link #fold(Value, Merge)}, with no boxing. */
  public Skeleton<P, Long> foldLong(LongValue<P> value, LongMerge merge) {
    checkValueMayBeBase("foldLong");
    return foldLong(requireNonNull(value, "value"), value, merge);
  }

  /** As {@link #fold(Value, Value, Merge)}, with no boxing. */
  public Skeleton<P, Double> foldDouble(
      DoubleValue<P> base, DoubleValue<P> start, DoubleMerge merge) {
    checkFold(base, start, merge);
    return Folds.<P, Double>ofSink(
        new Fold.SinkToDouble<>(children, threshold, base, start, merge), base::of, start::of);
  }

  /** As {@link #fold(Value, Merge)}, with no boxing. */
  public Skeleton<P, Double> foldDouble(DoubleValue<P> value, DoubleMerge merge) {
    checkValueMayBeBase("foldDouble");
    return foldDouble(requireNonNull(value, "value"), value, merge);
  }

  private void checkValueMayBeBase(String fold) {
    checkHasNoSearchBase();
    checkState(
        !(threshold instanceof AutoThreshold),
        "%s(value, merge) has no serial code for Threshold.auto to hand a subtree to: call %s(base, start, merge), with a base that solves the whole subtree",
        fold,
        fold);
  }

  private void checkHasNoSearchBase() {
    checkState(
        searchBase == null,
        "withBase(...) is for searches: fold the tree without it, and give the fold a base of its own");
  }

  private void checkFold(Object base, Object start, Object merge) {
    checkHasNoSearchBase();
    checkGiven(base, merge);
    requireNonNull(start, "start");
  }

  private static void checkGiven(Object base, Object merge) {
    requireNonNull(base, "base");
    requireNonNull(merge, "merge");
  }

  /**
   * Finds the first problem that meets {@code goal}, in the order of a depth-first search that
   * looks at a problem before its children. It returns once all to the left of that one is
   * searched. A failure to the right of it is ignored.
   *
   * @throws IllegalStateException if the threshold is {@linkplain Threshold#auto learnt} and there
   *     is no {@linkplain #withBase base}, as does every search
   */
  public Skeleton<P, Optional<P>> findFirst(Condition<P> goal) {
    return find(Search.Kind.FIRST, goal).toSkeleton();
  }

  /** Finds whichever problem that meets {@code goal} is met first in time, which may vary. */
  public Skeleton<P, Optional<P>> findAny(Condition<P> goal) {
    return find(Search.Kind.ANY, goal).toSkeleton();
  }

  /**
   * Finds every problem that meets {@code goal}, also those under another that does. They come in
   * the order of {@link #findFirst}, in an unmodifiable list.
   */
  public Skeleton<P, List<P>> findAll(Condition<P> goal) {
    return findAll(goal, Search.NO_LIMIT);
  }

  /**
   * As {@link #findAll(Condition)}, for the first {@code limit} matches. It returns once all to the
   * left of the last is searched, even if the tree has no end. A failure to the right of that one
   * is ignored.
   *
   * @throws IllegalArgumentException if {@code limit} is negative
   */
  public Skeleton<P, List<P>> findAll(Condition<P> goal, int limit) {
    checkArgument(limit >= 0, "limit: %s (expected 0 or more)", limit);
    return search(Search.Kind.ALL, requireNonNull(goal, "goal"), null, null, limit)
        .toListSkeleton();
  }

  private Search<P> find(Search.Kind kind, Condition<P> goal) {
    return search(kind, requireNonNull(goal, "goal"), null, null, 1);
  }

  /**
   * Finds the solution of the greatest value, by branch and bound. Of equal ones it is the first,
   * in the order of {@link #findFirst}. A failure in a subtree that cannot hold it is ignored.
   * Values are doubles, so whole numbers above 2<sup>53</sup> can tie.
   *
   * @param isSolution which problems are solutions. They may have children too
   * @param value a solution's value, which must not be NaN
   * @param bound a value that no solution at or under a problem exceeds, which must not be NaN
   * @see DivideAndConquer#startingFrom
   * @see DivideAndConquer#onImprovement
   */
  public Skeleton<P, Optional<P>> maximize(
      Condition<P> isSolution, DoubleValue<P> value, DoubleValue<P> bound) {
    return optimize(Search.Kind.MAXIMUM, isSolution, value, bound);
  }

  /**
   * As {@link #maximize}, for the least value. No solution at or under a problem is below its
   * bound.
   */
  public Skeleton<P, Optional<P>> minimize(
      Condition<P> isSolution, DoubleValue<P> value, DoubleValue<P> bound) {
    return optimize(Search.Kind.MINIMUM, isSolution, value, bound);
  }

  private Skeleton<P, Optional<P>> optimize(
      Search.Kind kind, Condition<P> isSolution, DoubleValue<P> value, DoubleValue<P> bound) {
    return search(
            kind,
            requireNonNull(isSolution, "isSolution"),
            requireNonNull(value, "value"),
            requireNonNull(bound, "bound"),
            1)
        .toSkeleton();
  }

  private Search<P> search(
      Search.Kind kind,
      Condition<P> goal,
      @Nullable DoubleValue<P> value,
      @Nullable DoubleValue<P> bound,
      int limit) {
    checkState(
        searchBase != null || !(threshold instanceof AutoThreshold),
        "%s has no serial code for Threshold.auto to hand a subtree to: call withBase(...) first, or call Recursion.of(children) with no threshold",
        kind);
    return new Search<>(
        kind, children, ordered, threshold, searchBase, goal, value, bound, limit, null);
  }

  /** A binary tree whose problems are longs. From {@link #ofLongs}. */
  public static final class OfLong implements Serializable {
    private static final long serialVersionUID = 1;

    private final Child left;
    private final Child right;
    private final IsLeaf threshold;

    private OfLong(Child left, Child right, IsLeaf threshold) {
      this.left = requireNonNull(left, "left");
      this.right = requireNonNull(right, "right");
      this.threshold = requireNonNull(threshold, "threshold");
    }

    /**
     * Folds the tree: a leaf's result is {@code base}, and another's the merge of its children's.
     */
    public <R extends @Nullable Object> Skeleton<Long, R> fold(Leaf<R> base, Merge<R> merge) {
      checkGiven(base, merge);
      return Folds.<R>ofLongs(
          new Fold.LongsToObject<R>(left, right, threshold, base, merge), base, merge);
    }

    /** As {@link #fold}, with no boxing. */
    public Skeleton<Long, Long> foldLong(LongLeaf base, LongMerge merge) {
      checkGiven(base, merge);
      return Folds.<Long>ofLongs(
          new Fold.LongsToLong(left, right, threshold, base, merge), base::of, merge::merge);
    }

    /** As {@link #fold}, with no boxing. */
    public Skeleton<Long, Double> foldDouble(DoubleLeaf base, DoubleMerge merge) {
      checkGiven(base, merge);
      return Folds.<Double>ofLongs(
          new Fold.LongsToDouble(left, right, threshold, base, merge), base::of, merge::merge);
    }

    /** One of a problem's two children. */
    @FunctionalInterface
    public interface Child extends Serializable {
      /** Returns that child of {@code problem}. */
      long of(long problem) throws Exception;
    }

    /** Decides where dividing stops. */
    @FunctionalInterface
    public interface IsLeaf extends Serializable {
      /** Returns true to solve {@code problem} with base, false to divide it. */
      boolean test(long problem) throws Exception;
    }

    /**
     * Solves a leaf.
     *
     * @param <R> the result
     */
    @FunctionalInterface
    public interface Leaf<R extends @Nullable Object> extends Serializable {
      /** Returns the result of {@code problem}, which may be null. */
      R of(long problem) throws Exception;
    }

    /** Solves a leaf, to a long. */
    @FunctionalInterface
    public interface LongLeaf extends Serializable {
      /** Returns the result of {@code problem}. */
      long of(long problem) throws Exception;
    }

    /** Solves a leaf, to a double. */
    @FunctionalInterface
    public interface DoubleLeaf extends Serializable {
      /** Returns the result of {@code problem}. */
      double of(long problem) throws Exception;
    }
  }

  /**
   * A binary tree whose problems are ranges of indices. From {@link #ofRanges} or {@link #halving}.
   */
  public static final class OfRange implements Serializable {
    private static final long serialVersionUID = 1;

    private final Split split;
    private final IsLeaf threshold;

    private OfRange(Split split, IsLeaf threshold) {
      this.split = requireNonNull(split, "split");
      this.threshold = requireNonNull(threshold, "threshold");
    }

    /**
     * Folds the tree: a leaf's result is {@code base}, and another's the merge of its two parts'.
     */
    public <R extends @Nullable Object> Skeleton<IndexRange, R> fold(Leaf<R> base, Merge<R> merge) {
      checkGiven(base, merge);
      return Folds.<R>ofRanges(
          new Fold.RangesToObject<R>(split, threshold, base, merge), base, merge);
    }

    /** As {@link #fold}, with no boxing. */
    public Skeleton<IndexRange, Long> foldLong(LongLeaf base, LongMerge merge) {
      checkGiven(base, merge);
      return Folds.<Long>ofRanges(
          new Fold.RangesToLong(split, threshold, base, merge), base::of, merge::merge);
    }

    /** As {@link #fold}, with no boxing. */
    public Skeleton<IndexRange, Double> foldDouble(DoubleLeaf base, DoubleMerge merge) {
      checkGiven(base, merge);
      return Folds.<Double>ofRanges(
          new Fold.RangesToDouble(split, threshold, base, merge), base::of, merge::merge);
    }

    /** Runs {@code base} on each leaf. The result is null. */
    public Skeleton<IndexRange, @Nullable Void> run(Action base) {
      return run(base, (from, middle, to) -> {});
    }

    /**
     * Runs {@code base} on each leaf, and {@code after} on each other range once both its parts are
     * done.
     */
    public Skeleton<IndexRange, @Nullable Void> run(Action base, After after) {
      return Folds.ofActions(
          new Fold.RangesToVoid(
              split, threshold, requireNonNull(base, "base"), requireNonNull(after, "after")));
    }

    /**
     * Says where a range divides. It is called once for each, and so may do work, such as a
     * partition.
     */
    @FunctionalInterface
    public interface Split extends Serializable {
      /** Returns the first index of the right part: above {@code from}, and below {@code to}. */
      int at(int from, int to) throws Exception;
    }

    /** Decides where dividing stops. */
    @FunctionalInterface
    public interface IsLeaf extends Serializable {
      /** Returns true to solve the range with base, false to split it. */
      boolean test(int from, int to) throws Exception;
    }

    /**
     * Solves a leaf.
     *
     * @param <R> the result
     */
    @FunctionalInterface
    public interface Leaf<R extends @Nullable Object> extends Serializable {
      /** Returns the result of the range, which may be null. */
      R of(int from, int to) throws Exception;
    }

    /** Solves a leaf, to a long. */
    @FunctionalInterface
    public interface LongLeaf extends Serializable {
      /** Returns the result of the range. */
      long of(int from, int to) throws Exception;
    }

    /** Solves a leaf, to a double. */
    @FunctionalInterface
    public interface DoubleLeaf extends Serializable {
      /** Returns the result of the range. */
      double of(int from, int to) throws Exception;
    }

    /** The work on a leaf. */
    @FunctionalInterface
    public interface Action extends Serializable {
      /** Works on the range. */
      void run(int from, int to) throws Exception;
    }

    /** The work on a range whose parts are done. */
    @FunctionalInterface
    public interface After extends Serializable {
      /** Works on the range, which was split at {@code middle}. */
      void run(int from, int middle, int to) throws Exception;
    }
  }

  /**
   * Makes a problem's children.
   *
   * @param <P> the problem
   */
  @FunctionalInterface
  public interface Children<P> extends Serializable {
    /**
     * Hands each child to {@code out}, from left to right, on this thread and before returning.
     *
     * <p>{@code out} may solve a child before {@code accept} returns, or keep it for later. So a
     * child must not be changed once it is handed over. To change one board in place and undo the
     * move, use {@link #withBase} or {@link Fork}. A child's failure is never thrown from {@code
     * accept}.
     */
    void emit(P problem, Consumer<P> out) throws Exception;
  }

  /**
   * Makes a problem's children, none with a better bound than one before it.
   *
   * @param <P> the problem
   */
  @FunctionalInterface
  public interface OrderedChildren<P> extends Serializable {
    /** As {@link Children#emit}, and may return as soon as {@code out} answers false. */
    void offer(P problem, Sink<P> out) throws Exception;
  }

  /**
   * Takes children, and says whether it wants more.
   *
   * @param <P> the problem
   */
  @FunctionalInterface
  public interface Sink<P> {
    /**
     * Takes a child. Returns false if neither it nor any with no better bound can hold the answer.
     */
    boolean offer(P child);
  }

  /**
   * A serial search of one subtree, for {@link #withBase}.
   *
   * @param <P> the problem
   */
  @FunctionalInterface
  public interface SearchBase<P> extends Serializable {
    /**
     * Offers {@code out} the solutions at and under {@code problem}, on this thread and before
     * returning. Each comes before those under it, and they come from left to right. Other problems
     * may share parts with this one, so work on a copy.
     */
    void search(P problem, Solutions<P> out) throws Exception;
  }

  /**
   * A yes or no about a problem.
   *
   * @param <P> the problem
   */
  @FunctionalInterface
  public interface Condition<P> extends Serializable {
    /** Returns whether {@code problem} meets the condition. */
    boolean test(P problem) throws Exception;
  }

  /**
   * What a problem is worth by itself.
   *
   * @param <P> the problem
   * @param <R> the result
   */
  @FunctionalInterface
  public interface Value<P, R extends @Nullable Object> extends Serializable {
    /** Returns the value of {@code problem}, which may be null. */
    R of(P problem) throws Exception;
  }

  /**
   * A {@link Value} that is a long.
   *
   * @param <P> the problem
   */
  @FunctionalInterface
  public interface LongValue<P> extends Serializable {
    /** Returns the value of {@code problem}. */
    long of(P problem) throws Exception;
  }

  /**
   * A {@link Value} that is a double.
   *
   * @param <P> the problem
   */
  @FunctionalInterface
  public interface DoubleValue<P> extends Serializable {
    /** Returns the value of {@code problem}. */
    double of(P problem) throws Exception;
  }

  /**
   * Merges two results.
   *
   * @param <R> the result
   */
  @FunctionalInterface
  public interface Merge<R extends @Nullable Object> extends Serializable {
    /** Returns what has been gathered on the {@code left}, with the next result merged in. */
    R merge(R left, R right) throws Exception;
  }

  /** A {@link Merge} of longs. */
  @FunctionalInterface
  public interface LongMerge extends Serializable {
    /** Returns what has been gathered on the {@code left}, with the next result merged in. */
    long merge(long left, long right) throws Exception;
  }

  /** A {@link Merge} of doubles. */
  @FunctionalInterface
  public interface DoubleMerge extends Serializable {
    /** Returns what has been gathered on the {@code left}, with the next result merged in. */
    double merge(double left, double right) throws Exception;
  }
}
