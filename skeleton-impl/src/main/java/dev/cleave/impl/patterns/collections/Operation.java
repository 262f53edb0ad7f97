package dev.cleave.impl.patterns.collections;

import dev.cleave.impl.jit.HotCopies;
import org.jspecify.annotations.Nullable;

/**
 * What one call does with its items. Like a collector, it fills a container for each run of
 * consecutive items, and combines those in order.
 *
 * @param <L> the program's lambda
 * @param <A> the container
 * @param <R> the call's result
 */
abstract class Operation<
    T extends @Nullable Object, L, A extends @Nullable Object, R extends @Nullable Object> {
  final L lambda;
  private final HotCopies<Sink<?, ?, ?>> sinks;

  /** Creates an operation whose {@code sinks} take this kind of lambda and container. */
  Operation(L lambda, HotCopies<Sink<?, ?, ?>> sinks) {
    this.lambda = lambda;
    this.sinks = sinks;
  }

  /** Returns a sink of the class that suits the lambda, which is about to see so many items. */
  @SuppressWarnings("unchecked") // See the constructor.
  final Sink<T, L, A> modelSink(long items) {
    return (Sink<T, L, A>) sinks.forLambda(lambda, items);
  }

  /** Returns an empty container. The whole source has about {@code callSize} items. */
  abstract A newContainer(long callSize);

  abstract A combine(A earlier, A later);

  abstract R finish(A all);

  /** Returns whether the result is the same for the items in any order. */
  boolean takesAnyOrder() {
    return false;
  }

  /** Returns whether it may end before the last item, so that the first should be taken first. */
  boolean isSearch() {
    return false;
  }

  /** Returns whether the items after those in {@code container} no longer matter. */
  boolean endsIn(A container) {
    return false;
  }

  /** Returns whether those before do not matter either. */
  boolean isDecidedBy(A container) {
    return false;
  }
}
