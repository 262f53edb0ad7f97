package dev.cleave.impl.patterns.collections;

import dev.cleave.Parallel.ItemFunction;
import org.jspecify.annotations.Nullable;

/** Keeps what a function makes of each item. */
final class MapSink<T extends @Nullable Object>
    extends Sink<T, ItemFunction<? super T, ?>, ItemBuffer> {
  MapSink() {}

  private MapSink(ItemFunction<? super T, ?> function, ItemBuffer results) {
    super(function, results);
  }

  @Override
  Sink<T, ItemFunction<? super T, ?>, ItemBuffer> with(
      ItemFunction<? super T, ?> function, ItemBuffer results) {
    return new MapSink<>(function, results);
  }

  @Override
  public void accept(T item) {
    try {
      container.add(lambda.apply(item));
    } catch (Exception e) {
      throw fail(e);
    }
  }
}
