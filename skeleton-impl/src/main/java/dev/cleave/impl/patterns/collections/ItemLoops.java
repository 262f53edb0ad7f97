package dev.cleave.impl.patterns.collections;

import dev.cleave.Parallel.ItemFunction;
import dev.cleave.Parallel.ItemPredicate;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The loops that call a lambda once per item. A hot lambda class gets a copy, in which it inlines.
 */
abstract class ItemLoops {
  ItemLoops() {}

  abstract <T extends @Nullable Object> void map(
      List<T> items,
      int from,
      int to,
      ItemFunction<? super T, ?> function,
      @Nullable Object[] results)
      throws Exception;

  abstract <T extends @Nullable Object> void filter(
      List<T> items, int from, int to, ItemPredicate<? super T> test, List<T> passed)
      throws Exception;

  abstract <T extends @Nullable Object, A extends @Nullable Object> void accumulate(
      List<T> items, int from, int to, BiConsumer<A, ? super T> accumulator, A container);
}
