package dev.cleave;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.cleave.internal.Ranges;
import dev.cleave.internal.Sorts;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import java.util.stream.Collector;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * Loops, algorithms and tasks on the same pool as the skeletons. Immutable, thread-safe and cheap
 * to make. A program implements it only as a test double or a wrapper.
 *
 * <p>Each call is one job, with the promises of {@link DivideAndConquer#compute()}: the caller
 * works too, the first failure is thrown once no lambda is running, and an interrupt or the stop of
 * an enclosing job stops it. Ranges are half-open, and {@code from > to} is an {@link
 * IllegalArgumentException}.
 *
 * <pre>{@code
 * List<Integer> lengths = Parallel.common().map(List.of("a", "bcd"), String::length);
 * System.out.println(lengths); // prints [1, 3]
 * }</pre>
 *
 * <p>The calls on collections give what a sequential stream gives, nulls and order included. They
 * read a collection through its spliterator, so one that is changed meanwhile fails as its stream
 * would. A checked exception from a lambda becomes the cause of a {@link SkeletonException}.
 *
 * <p>A test double or a wrapper need not have the methods that have a default here. Those are
 * written on the others, and copy a collection first. Only {@link #isolated} cannot be, and throws
 * {@link UnsupportedOperationException} there.
 */
public interface Parallel {
  /** Returns the patterns on {@code pool}. */
  static Parallel on(WorkerPool pool) {
    return Providers.scheduler().parallel(requireNonNull(pool, "pool"));
  }

  /** Returns the patterns on the common pool. */
  static Parallel common() {
    return on(WorkerPool.common());
  }

  /**
   * Returns the patterns on the pool, and with the worker limit, of the job or executor task that
   * this thread is in. Outside any, those on the common pool.
   */
  static Parallel current() {
    return Providers.scheduler().currentParallel();
  }

  /**
   * Returns a copy whose scopes are jobs of their own even inside another scope, so that their
   * failures and early answers stay inside. Libraries should open their scopes on such a copy.
   */
  @CheckReturnValue
  default Parallel isolated() {
    throw Providers.notIn(this);
  }

  /** Returns a copy in which each call fails with {@link DeadlineException} after this long. */
  @CheckReturnValue
  Parallel withTimeout(Duration timeout);

  /** Returns a copy in which each call uses at most this many threads at once. */
  @CheckReturnValue
  Parallel withMaxWorkers(int maxWorkers);

  /** Visits each index once, on the {@linkplain Schedule#configured() configured} schedule. */
  default void forEach(int from, int to, IntConsumer body) {
    forEach(from, to, Schedule.configured(), body);
  }

  /** Visits each index once. */
  void forEach(int from, int to, Schedule schedule, IntConsumer body);

  /** Visits each index of a long range once, on the configured schedule. */
  default void forEachLong(long from, long to, LongConsumer body) {
    forEachLong(from, to, Schedule.configured(), body);
  }

  /** Visits each index of a long range once. */
  void forEachLong(long from, long to, Schedule schedule, LongConsumer body);

  /** Visits each element once, on the configured schedule. */
  default <T extends @Nullable Object> void forEach(List<T> list, Consumer<? super T> body) {
    forEach(list, Schedule.configured(), body);
  }

  /**
   * Visits each element once. Under any schedule but {@linkplain Schedule#auto() auto}, a list is
   * copied first if it is linked, synchronized, copy-on-write or an {@code ArrayList} in a wrapper.
   */
  <T extends @Nullable Object> void forEach(
      List<T> list, Schedule schedule, Consumer<? super T> body);

  /** Hands {@code body} each chunk that the schedule deals, none of them empty. */
  void forEachChunk(int from, int to, Schedule schedule, RangeConsumer body);

  /** Hands {@code body} each chunk of a long range. */
  void forEachLongChunk(long from, long to, Schedule schedule, LongRangeConsumer body);

  /**
   * Hands {@code body} each chunk as a sublist. If the list has random access, a chunk's {@code
   * set} changes the list, though not before the call returns if the caller holds the list's lock.
   * Otherwise it changes only a copy.
   */
  <T extends @Nullable Object> void forEachChunk(
      List<T> list, Schedule schedule, Consumer<? super List<T>> body);

  /**
   * Cuts a range into parts and merges their results, in order. The parts and their grouping depend
   * on the range alone, so a floating-point result has the same bits on every run. An empty range
   * is one empty part.
   *
   * <p>There are from 64 to some thousands of parts. If a part's result is costly to make or to
   * merge, such as a heap of the top k, give a large {@linkplain #reduce(int, int, int,
   * RangeFunction, BinaryOperator) grain}, or use {@link #collect(Collection, Collector) collect}.
   */
  <R extends @Nullable Object> R reduce(
      int from, int to, RangeFunction<R> part, BinaryOperator<R> merge);

  /**
   * As {@link #reduce(int, int, RangeFunction, BinaryOperator)}, with no part above {@code grain}
   * indices. A small grain spreads costly neighbours over the workers, and a large one makes few
   * results to merge.
   */
  default <R extends @Nullable Object> R reduce(
      int from, int to, int grain, RangeFunction<R> part, BinaryOperator<R> merge) {
    return ParallelDefaults.<R>reduce(this, from, to, grain, part, merge);
  }

  /** Folds the values with an associative {@code op}, grouped by their number alone. */
  default int reduce(int[] values, int identity, IntBinaryOperator op) {
    return reduce(
        0,
        values.length,
        (from, to) -> Arrays.stream(values, from, to).reduce(identity, op),
        op::applyAsInt);
  }

  /** Folds the values with an associative {@code op}, grouped by their number alone. */
  long reduce(long[] values, long identity, LongBinaryOperator op);

  /** Folds the values with an associative {@code op}, grouped by their number alone. */
  double reduce(double[] values, double identity, DoubleBinaryOperator op);

  /** Folds the values with an associative {@code op}, grouped by their number alone. */
  <T extends @Nullable Object> T reduce(T[] values, T identity, BinaryOperator<T> op);

  /**
   * Replaces each value with the fold of those up to and including it, grouped by their number
   * alone. {@code op} must be associative. A failure leaves the array partly scanned.
   */
  void scan(long[] values, LongBinaryOperator op);

  /** As {@link #scan(long[], LongBinaryOperator)}. */
  void scan(double[] values, DoubleBinaryOperator op);

  /** As {@link #scan(long[], LongBinaryOperator)}. */
  default void scan(int[] values, IntBinaryOperator op) {
    long[] wide = Arrays.stream(values).asLongStream().toArray();
    scan(wide, (left, right) -> op.applyAsInt((int) left, (int) right));
    Arrays.setAll(values, i -> (int) wide[i]);
  }

  /** As {@link #scan(long[], LongBinaryOperator)}. */
  <T extends @Nullable Object> void scan(T[] values, BinaryOperator<T> op);

  /** Sorts in ascending order. A stop leaves the same values, in some order. */
  void sort(int[] values);

  /** Sorts in ascending order. A stop leaves the same values, in some order. */
  void sort(long[] values);

  /** Sorts as {@link java.util.Arrays#sort(double[])} does: -0.0 before 0.0, and NaN last. */
  void sort(double[] values);

  /**
   * Sorts stably, in natural order if {@code order} is null. If a comparison throws or the job is
   * stopped, the array is unchanged.
   */
  <T extends @Nullable Object> void sort(T[] values, @Nullable Comparator<? super T> order);

  /**
   * Sorts a range, as {@link #sort(int[])} does the whole.
   *
   * @throws ArrayIndexOutOfBoundsException if the range is not within the array
   */
  default void sort(int[] values, int from, int to) {
    Ranges.checkWithin(values.length, from, to);
    int[] range = Arrays.copyOfRange(values, from, to);
    sort(range);
    System.arraycopy(range, 0, values, from, range.length);
  }

  /** As {@link #sort(int[], int, int)}. */
  default void sort(long[] values, int from, int to) {
    Ranges.checkWithin(values.length, from, to);
    long[] range = Arrays.copyOfRange(values, from, to);
    sort(range);
    System.arraycopy(range, 0, values, from, range.length);
  }

  /** As {@link #sort(int[], int, int)}, in the order of {@link #sort(double[])}. */
  default void sort(double[] values, int from, int to) {
    Ranges.checkWithin(values.length, from, to);
    double[] range = Arrays.copyOfRange(values, from, to);
    sort(range);
    System.arraycopy(range, 0, values, from, range.length);
  }

  /** As {@link #sort(int[], int, int)}, on the terms of {@link #sort(Object[], Comparator)}. */
  default <T extends @Nullable Object> void sort(
      T[] values, int from, int to, @Nullable Comparator<? super T> order) {
    Ranges.checkWithin(requireNonNull(values, "values").length, from, to);
    T[] range = Arrays.copyOfRange(values, from, to);
    sort(range, Sorts.<T>orNatural(order));
    System.arraycopy(range, 0, values, from, range.length);
  }

  /**
   * Sorts as {@link List#sort} does: stably, and in natural order if {@code order} is null. If a
   * comparison throws or the job is stopped, the list is unchanged.
   *
   * @throws java.util.ConcurrentModificationException if an item is added or removed meanwhile. A
   *     synchronized list is locked only while it is read and while it is written
   */
  default <T extends @Nullable Object> void sort(
      List<T> list, @Nullable Comparator<? super T> order) {
    Sorts.<T>sort(
        requireNonNull(list, "list"),
        order,
        items -> this.<T>sort(items, Sorts.<T>orNatural(order)));
  }

  /** Returns what {@code function} makes of each item, in an unmodifiable list. */
  default <T extends @Nullable Object, R extends @Nullable Object> List<R> map(
      Collection<T> items, ItemFunction<? super T, ? extends R> function) {
    return ParallelDefaults.<T, R>flatMap(
        this, items, item -> Collections.<R>singletonList(function.apply(item)));
  }

  /** Returns the items that pass {@code test}, in an unmodifiable list. */
  default <T extends @Nullable Object> List<T> filter(
      Collection<T> items, ItemPredicate<? super T> test) {
    return ParallelDefaults.<T, T>flatMap(
        this, items, item -> Collections.<T>nCopies(test.test(item) ? 1 : 0, item));
  }

  /**
   * Returns the first item that passes {@code test}. Later items may be tested until the earlier
   * ones are done, and what those tests throw is dropped, an {@link Error} too.
   *
   * @throws NullPointerException if that item is null, as a stream does
   */
  default <T extends @Nullable Object> Optional<@NonNull T> findFirst(
      Collection<T> items, ItemPredicate<? super T> test) {
    return ParallelDefaults.<T, Optional<@NonNull T>>find(this, items, test, Stream::findFirst);
  }

  /** Returns whether some item passes {@code test}, as soon as one does. */
  default <T extends @Nullable Object> boolean anyMatch(
      Collection<T> items, ItemPredicate<? super T> test) {
    return ParallelDefaults.<T, Boolean>find(this, items, test, match -> match.count() > 0);
  }

  /**
   * Collects the items. There is one container, and one more each time that a worker takes over a
   * part of the items. They are combined in order. A collector that is both concurrent and
   * unordered gets one container, which all workers share.
   */
  default <T extends @Nullable Object, A extends @Nullable Object, R extends @Nullable Object>
      R collect(Collection<T> items, Collector<? super T, A, R> collector) {
    return ParallelDefaults.<T, A, R>collect(this, items, collector);
  }

  /**
   * As {@link #collect(Collection, Collector)}, from a source whose size may be unknown. If it does
   * not split, one thread accumulates each item before the source moves on, so the source may reuse
   * a buffer or a cursor.
   */
  default <T extends @Nullable Object, A extends @Nullable Object, R extends @Nullable Object>
      R collect(Spliterator<T> items, Collector<? super T, A, R> collector) {
    return computeInScope(scope -> StreamSupport.stream(items, false).collect(collector));
  }

  /** Runs the actions, perhaps in parallel, and returns when all have ended. */
  void invoke(Runnable... actions);

  /** Runs {@code body} in a scope that syncs when it returns. */
  void scope(Consumer<Scope> body);

  /** As {@link #scope}, for a body with a result. */
  <R extends @Nullable Object> R computeInScope(Function<Scope, R> body);

  /**
   * Processes items in any order until none is left. {@code body} gets an item, and a consumer with
   * which it may add more until it returns.
   */
  <T extends @Nullable Object> void workPool(
      Iterable<? extends T> items, BiConsumer<? super T, Consumer<T>> body);

  /**
   * Applies {@code work} to the items in parallel, and gives {@code sink} the results one at a
   * time, in the items' order. A few items per worker are in flight.
   */
  <T extends @Nullable Object, R extends @Nullable Object> void farm(
      Iterator<T> items, Function<? super T, ? extends R> work, Consumer<? super R> sink);

  /** Begins a pipeline that holds at most {@code maxInFlight} of the source's items at once. */
  @CheckReturnValue
  <T extends @Nullable Object> Pipeline<T> pipeline(Iterator<T> source, int maxInFlight);

  /** Begins a graph of tasks. */
  @CheckReturnValue
  TaskGraph graph();

  /**
   * Runs {@code body} on each member of a team of threads at the same time. The team is the caller
   * and the workers that are free, {@code maxMembers} at most.
   */
  void region(int maxMembers, Consumer<Member> body);

  /** What {@link #map} makes of one item. */
  @FunctionalInterface
  interface ItemFunction<T extends @Nullable Object, R extends @Nullable Object> {
    /** Returns the result for {@code item}. */
    R apply(T item) throws Exception;
  }

  /** A test of one item. */
  @FunctionalInterface
  interface ItemPredicate<T extends @Nullable Object> {
    /** Returns whether {@code item} passes. */
    boolean test(T item) throws Exception;
  }

  /** The work on one chunk of an int range. */
  @FunctionalInterface
  interface RangeConsumer {
    /** Works on the indices from {@code from} up to {@code to}. */
    void accept(int from, int to);
  }

  /** The work on one chunk of a long range. */
  @FunctionalInterface
  interface LongRangeConsumer {
    /** Works on the indices from {@code from} up to {@code to}. */
    void accept(long from, long to);
  }

  /** A thread's part in a {@linkplain #region region}. */
  interface Member {
    /** Returns this member's number, from 0 up to the team's size. */
    int id();

    /** Returns the number of members. */
    int teamSize();

    /**
     * Waits until every member has come here as often. What they wrote before is then visible.
     *
     * @throws java.util.concurrent.CancellationException if the region has failed or been stopped
     * @throws SkeletonException if another member has returned, and so will never come
     */
    void barrier();
  }
}
