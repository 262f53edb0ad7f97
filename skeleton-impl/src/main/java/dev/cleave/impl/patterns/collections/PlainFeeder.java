package dev.cleave.impl.patterns.collections;

import dev.cleave.impl.run.step.StepRunner;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/** The class that is copied for each hot sink. It must have no lambdas or nested classes. */
final class PlainFeeder implements Feeder {
  @Override
  public <T extends @Nullable Object> Fed feed(
      Spliterator<T> items, Sink<T, ?, ?> sink, int limit, StepRunner runner) {
    try {
      return items instanceof ListRange<T> range
          ? byIndex(range, sink, limit, runner)
          : oneByOne(items, sink, limit, runner);
    } catch (RuntimeException | Error e) {
      if (sink.keeps(e)) {
        return new Fed(0, /* hasMore= */ false);
      }
      throw e;
    }
  }

  private <T extends @Nullable Object> Fed oneByOne(
      Spliterator<T> items, Sink<T, ?, ?> sink, int limit, StepRunner runner) {
    int fed = 0;
    boolean hasMore;
    do {
      hasMore = items.tryAdvance(sink) && !sink.hasEnded();
    } while (hasMore && ++fed < limit && !runner.isAlerted());
    return new Fed(fed, hasMore);
  }

  // The same, with the index in a register. That is a third faster where items are cheap.
  private <T extends @Nullable Object> Fed byIndex(
      ListRange<T> range, Sink<T, ?, ?> sink, int limit, StepRunner runner) {
    List<T> list = range.list;
    int from = range.from;
    int to = from + Math.min(limit, range.to - from);
    int i = from;
    while (i < to) {
      T item;
      try {
        item = list.get(i++);
      } catch (IndexOutOfBoundsException e) {
        throw new ConcurrentModificationException(e);
      }
      sink.accept(item);
      if (sink.hasEnded() || runner.isAlerted()) {
        break;
      }
    }
    range.from = i;
    return new Fed(i - from, i < range.to && !sink.hasEnded());
  }
}
