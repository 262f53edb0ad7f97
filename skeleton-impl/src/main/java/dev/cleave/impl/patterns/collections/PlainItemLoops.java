package dev.cleave.impl.patterns.collections;

import dev.cleave.Parallel.ItemFunction;
import dev.cleave.Parallel.ItemPredicate;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The class that is copied for each hot lambda. It must have no lambdas or nested classes. */
final class PlainItemLoops extends ItemLoops {
  @Override
  <T extends @Nullable Object> void map(
      List<T> items,
      int from,
      int to,
      ItemFunction<? super T, ?> function,
      @Nullable Object[] results)
      throws Exception {
    for (int i = from; i < to; i++) {
      results[i - from] = function.apply(items.get(i));
    }
  }

  @Override
  <T extends @Nullable Object> void filter(
      List<T> items, int from, int to, ItemPredicate<? super T> test, List<T> passed)
      throws Exception {
    for (int i = from; i < to; i++) {
      T item = items.get(i);
      if (test.test(item)) {
        passed.add(item);
      }
    }
  }

  @Override
  <T extends @Nullable Object, A extends @Nullable Object> void accumulate(
      List<T> items, int from, int to, BiConsumer<A, ? super T> accumulator, A container) {
    for (int i = from; i < to; i++) {
      accumulator.accept(container, items.get(i));
    }
  }
}
