package dev.cleave;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a recursive method parallel, and leaves it a plain method. At each node the method asks
 * whether a worker is short of work. Nearly always none is, and it calls itself as before.
 *
 * <pre>{@code
 * static long fib(Fork fork, int n) {
 *   if (n < 2) return n;
 *   if (!fork.isWanted()) return fib(fork, n - 1) + fib(fork, n - 2);
 *   return fork.join(f -> fib(f, n - 1), f -> fib(f, n - 2), Long::sum);
 * }
 *
 * long result = Fork.compute(fork -> fib(fork, 40));
 * System.out.println(result); // prints 102334155
 * }</pre>
 *
 * <p>The lambdas given to {@code join}, {@code forEach} and {@code map} are <em>branches</em>. They
 * may run at once on several threads, or from left to right on this one, so a branch must not wait
 * for one to its right. Each is handed the {@code Fork} to go on with. Using an outer one by
 * mistake is only slower, and using one after its job is an {@link IllegalStateException}.
 *
 * <p><b>Exceptions are those of plain recursion.</b> What a branch throws, checked or not, comes
 * out of the call as the same object. It can be caught there, and the job goes on. If several
 * branches throw, the leftmost wins. Those to its right are <em>abandoned</em>: they are stopped,
 * and have ended before the call throws. Whatever they had done by then stays done.
 *
 * <p>In a branch that is abandoned, or whose job is stopped, {@link #isWanted} is true and the next
 * {@code join}, {@code forEach} or {@code map} throws a {@link
 * java.util.concurrent.CancellationException}. So a timeout needs no polling.
 *
 * <p>Depth costs stack, as it does in plain recursion.
 */
public abstract class Fork {
  /** For the scheduler. Programs should not extend this class. */
  protected Fork() {}

  /** As {@link #compute(Parallel, Branch)}, on {@link Parallel#current()}. */
  public static <R extends @Nullable Object, X extends Exception> R compute(Branch<R, X> body)
      throws X {
    return Fork.<R, X>compute(Parallel.current(), body);
  }

  /**
   * Runs {@code body} on this thread as one job, with the pool, timeout and worker limit of {@code
   * parallel}, and returns its result.
   *
   * @throws X if {@code body} throws it. An {@link InterruptedException} counts as an interrupt
   * @throws DeadlineException if the timeout passes
   * @throws java.util.concurrent.CancellationException if this thread is interrupted, whose flag
   *     then stays set, or the job around this one is stopped
   */
  public static <R extends @Nullable Object, X extends Exception> R compute(
      Parallel parallel, Branch<R, X> body) throws X {
    return Providers.scheduler()
        .<R, X>fork(requireNonNull(parallel, "parallel"), requireNonNull(body, "body"), body);
  }

  /** As {@link #compute(Branch)}, for a body with no result. */
  public static <X extends Exception> void run(VoidBranch<X> body) throws X {
    run(Parallel.current(), body);
  }

  /** As {@link #compute(Parallel, Branch)}, for a body with no result. */
  public static <X extends Exception> void run(Parallel parallel, VoidBranch<X> body) throws X {
    Providers.scheduler()
        .<@Nullable Object, X>fork(
            requireNonNull(parallel, "parallel"),
            requireNonNull(body, "body"),
            fork -> {
              body.run(fork);
              return null;
            });
  }

  /**
   * Returns whether forking here would help. It reads one field and allocates nothing. Asking is
   * optional: the other methods are right without it, but their lambdas must be made at every node.
   */
  public abstract boolean isWanted();

  /** Runs both branches, perhaps at once, and returns when both have ended. */
  public abstract <X extends Exception> void join(VoidBranch<X> left, VoidBranch<X> right) throws X;

  /** Runs both branches, perhaps at once, and then merges their results on this thread. */
  public abstract <
          A extends @Nullable Object,
          B extends @Nullable Object,
          R extends @Nullable Object,
          X extends Exception>
      R join(
          Branch<A, X> left, Branch<B, X> right, Merge<? super A, ? super B, ? extends R, X> merge)
          throws X;

  /**
   * Runs a branch for each index from {@code from} up to, but not including, {@code to}.
   *
   * @throws IllegalArgumentException if {@code from > to}
   */
  public abstract <X extends Exception> void forEach(int from, int to, IndexBranch<X> body)
      throws X;

  /**
   * Runs a branch for each item that the list holds now, and returns their results in the items'
   * order. That list is unmodifiable, and may hold nulls.
   */
  public abstract <T extends @Nullable Object, R extends @Nullable Object, X extends Exception>
      List<R> map(List<T> items, ItemBranch<? super T, ? extends R, X> body) throws X;

  /** A branch with a result. */
  @FunctionalInterface
  public interface Branch<R extends @Nullable Object, X extends Exception> {
    /** Returns the result, going on with {@code fork}. */
    R compute(Fork fork) throws X;
  }

  /** A branch with no result. */
  @FunctionalInterface
  public interface VoidBranch<X extends Exception> {
    /** Does the work, going on with {@code fork}. */
    void run(Fork fork) throws X;
  }

  /** The branches of a {@link #forEach}. */
  @FunctionalInterface
  public interface IndexBranch<X extends Exception> {
    /** Does the work for {@code index}, going on with {@code fork}. */
    void run(Fork fork, int index) throws X;
  }

  /** The branches of a {@link #map}. */
  @FunctionalInterface
  public interface ItemBranch<
      T extends @Nullable Object, R extends @Nullable Object, X extends Exception> {
    /** Returns the result for {@code item}, going on with {@code fork}. */
    R compute(Fork fork, T item) throws X;
  }

  /** What makes one result of those of two branches. */
  @FunctionalInterface
  public interface Merge<
      A extends @Nullable Object,
      B extends @Nullable Object,
      R extends @Nullable Object,
      X extends Exception> {
    /** Returns the merged result. */
    R apply(A left, B right) throws X;
  }
}
