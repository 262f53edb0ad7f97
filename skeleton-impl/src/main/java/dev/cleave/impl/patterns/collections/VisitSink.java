package dev.cleave.impl.patterns.collections;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands each item to a loop's body, and keeps nothing. */
final class VisitSink<T extends @Nullable Object>
    extends Sink<T, Consumer<? super T>, @Nullable Void> {
  VisitSink() {}

  private VisitSink(Consumer<? super T> body) {
    super(body, null);
  }

  @Override
  Sink<T, Consumer<? super T>, @Nullable Void> with(Consumer<? super T> body, @Nullable Void none) {
    return new VisitSink<>(body);
  }

  @Override
  public void accept(T item) {
    lambda.accept(item);
  }
}
