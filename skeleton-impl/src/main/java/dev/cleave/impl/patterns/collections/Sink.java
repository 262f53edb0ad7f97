package dev.cleave.impl.patterns.collections;

import dev.cleave.impl.blocking.Interrupts;
import dev.cleave.impl.worker.CurrentWorker;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands consecutive items to the program's lambda, and keeps what comes of them in a container. One
 * thread has it at a time.
 *
 * <p>A hot lambda class gets a copy of its sink's class, in which it inlines. So a subclass must
 * have no lambdas or nested classes.
 *
 * @param <L> the program's lambda
 * @param <A> the container
 */
abstract class Sink<T extends @Nullable Object, L, A extends @Nullable Object>
    implements Consumer<T> {
  final L lambda;
  final A container;

  /** Creates a sink that only makes others. */
  @SuppressWarnings("NullAway")
  Sink() {
    this(null, null);
  }

  Sink(L lambda, A container) {
    this.lambda = lambda;
    this.container = container;
  }

  /** Returns a new sink of this class. */
  abstract Sink<T, L, A> with(L lambda, A container);

  /** Fails this thread's job with what the lambda threw, and returns what ends the feeding. */
  static RuntimeException fail(Exception thrown) {
    CurrentWorker.get().fail(thrown);
    return Interrupts.ofStop();
  }

  /** Returns whether it wants no more items. Only a search ends so. */
  boolean hasEnded() {
    return false;
  }

  /** Returns whether it has kept a failure of the source's or the lambda's, to judge it later. */
  boolean keeps(Throwable failure) {
    return false;
  }
}
