package dev.cleave.impl.patterns.collections;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Hands each item to a collector's accumulator. */
final class CollectSink<T extends @Nullable Object, A extends @Nullable Object>
    extends Sink<T, BiConsumer<A, ? super T>, A> {
  CollectSink() {}

  private CollectSink(BiConsumer<A, ? super T> accumulator, A container) {
    super(accumulator, container);
  }

  @Override
  Sink<T, BiConsumer<A, ? super T>, A> with(BiConsumer<A, ? super T> accumulator, A container) {
    return new CollectSink<>(accumulator, container);
  }

  @Override
  public void accept(T item) {
    lambda.accept(container, item);
  }
}
