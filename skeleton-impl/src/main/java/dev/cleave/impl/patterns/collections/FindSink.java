package dev.cleave.impl.patterns.collections;

import dev.cleave.Parallel.ItemPredicate;
import org.jspecify.annotations.Nullable;

/** Tests items up to the first {@link Hit}. */
final class FindSink<T extends @Nullable Object> extends Sink<T, ItemPredicate<? super T>, Hit<T>> {
  FindSink() {}

  private FindSink(ItemPredicate<? super T> test, Hit<T> hit) {
    super(test, hit);
  }

  @Override
  Sink<T, ItemPredicate<? super T>, Hit<T>> with(ItemPredicate<? super T> test, Hit<T> hit) {
    return new FindSink<>(test, hit);
  }

  @Override
  public void accept(T item) {
    try {
      if (lambda.test(item)) {
        container.match(item);
      }
    } catch (Exception | Error e) {
      container.fail(e);
    }
  }

  @Override
  boolean hasEnded() {
    return container.isFound();
  }

  @Override
  boolean keeps(Throwable failure) {
    container.fail(failure);
    return true;
  }
}
