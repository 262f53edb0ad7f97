package dev.cleave.impl.patterns.collections;

import dev.cleave.internal.Ranges;
import java.util.List;
import java.util.Spliterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A spliterator over a list that any thread may read by index, whose indices a loop can see. */
final class ListRange<T extends @Nullable Object> implements Spliterator<T> {
  final List<T> list;
  int from;
  final int to;

  ListRange(List<T> list) {
    this(list, 0, list.size());
  }

  private ListRange(List<T> list, int from, int to) {
    this.list = list;
    this.from = from;
    this.to = to;
  }

  @Override
  public boolean tryAdvance(Consumer<? super T> action) {
    if (from == to) {
      return false;
    }
    action.accept(list.get(from++));
    return true;
  }

  @Override
  public @Nullable Spliterator<T> trySplit() {
    int front = from;
    from = Ranges.middle(from, to);
    return front == from ? null : new ListRange<>(list, front, from);
  }

  @Override
  public long estimateSize() {
    return (long) to - from;
  }

  @Override
  public int characteristics() {
    return ORDERED | SIZED | SUBSIZED;
  }
}
