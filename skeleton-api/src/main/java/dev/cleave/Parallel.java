package dev.cleave;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import java.time.Duration;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Loops, algorithms and tasks on the same pool as the skeletons. Immutable, thread-safe and cheap
 * to make. Not for programs to implement.
 *
 * <p>Each call is one job, with the promises of {@link DivideAndConquer#compute()}: the caller
 * works too, the first failure is thrown once no lambda is running, and an interrupt or the stop of
 * an enclosing job stops it. Ranges are half-open, and {@code from > to} is an {@link
 * IllegalArgumentException}.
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

  /** Visits each element once. A list without random access is copied first. */
  <T extends @Nullable Object> void forEach(
      List<T> list, Schedule schedule, Consumer<? super T> body);

  /** Hands {@code body} each chunk that the schedule deals, none of them empty. */
  void forEachChunk(int from, int to, Schedule schedule, RangeConsumer body);

  /** Hands {@code body} each chunk of a long range. */
  void forEachLongChunk(long from, long to, Schedule schedule, LongRangeConsumer body);

  /** Hands {@code body} each chunk as a sublist. A list without random access is copied first. */
  <T extends @Nullable Object> void forEachChunk(
      List<T> list, Schedule schedule, Consumer<? super List<T>> body);

  /**
   * Cuts a range into parts and merges their results, in order. The parts and their grouping depend
   * on the range alone, so a floating-point result has the same bits on every run. An empty range
   * is one empty part.
   */
  <R extends @Nullable Object> R reduce(
      int from, int to, RangeFunction<R> part, BinaryOperator<R> merge);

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
  <T extends @Nullable Object> void scan(T[] values, BinaryOperator<T> op);

  /** Sorts in ascending order. A stop leaves the same values, in some order. */
  void sort(int[] values);

  /** Sorts in ascending order. A stop leaves the same values, in some order. */
  void sort(long[] values);

  /** Sorts as {@link java.util.Arrays#sort(double[])} does: -0.0 before 0.0, and NaN last. */
  void sort(double[] values);

  /** Sorts stably. If {@code order} throws or the job is stopped, the array is unchanged. */
  <T extends @Nullable Object> void sort(T[] values, Comparator<? super T> order);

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

  /** The work on one chunk of an int range. */
  @FunctionalInterface
  interface RangeConsumer {
    void accept(int from, int to);
  }

  /** The work on one chunk of a long range. */
  @FunctionalInterface
  interface LongRangeConsumer {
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
