package dev.cleave.impl.patterns.collections;

import dev.cleave.Parallel.ItemPredicate;
import org.jspecify.annotations.Nullable;

/** Keeps the items that pass a test. */
final class FilterSink<T extends @Nullable Object>
    extends Sink<T, ItemPredicate<? super T>, ItemBuffer> {
  FilterSink() {}

  private FilterSink(ItemPredicate<? super T> test, ItemBuffer passed) {
    super(test, passed);
  }

  @Override
  Sink<T, ItemPredicate<? super T>, ItemBuffer> with(
      ItemPredicate<? super T> test, ItemBuffer passed) {
    return new FilterSink<>(test, passed);
  }

  @Override
  public void accept(T item) {
    try {
      if (lambda.test(item)) {
        container.add(item);
      }
    } catch (Exception e) {
      throw fail(e);
    }
  }
}
