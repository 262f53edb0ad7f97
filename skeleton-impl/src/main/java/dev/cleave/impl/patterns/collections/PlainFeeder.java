package dev.cleave.impl.patterns.collections;

import dev.cleave.impl.run.step.StepRunner;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/** The class that is copied for each hot sink. It must have no lambdas or nested classes. */
final class PlainFeeder implements Feeder {
  private static final int LONGEST_RUN = 256;

  @Override
  public <T extends @Nullable Object> Fed feed(
      Spliterator<T> items, Sink<T, ?, ?> sink, int stride, StepRunner runner) {
    try {
      return items instanceof ListRange<T> range
          ? byIndex(range, sink, stride, runner)
          : oneByOne(items, sink, stride, runner);
    } catch (RuntimeException | Error e) {
      if (sink.keeps(e)) {
        return new Fed(0, /* hasMore= */ false);
      }
      throw e;
    }
  }

  private <T extends @Nullable Object> Fed oneByOne(
      Spliterator<T> items, Sink<T, ?, ?> sink, int stride, StepRunner runner) {
    int fed = 0;
    boolean hasMore;
    do {
      hasMore = items.tryAdvance(sink) && !sink.hasEnded();
    } while (hasMore && ++fed < 2 * stride && !runner.isAlerted());
    return new Fed(fed, hasMore);
  }

  // To look for an alert keeps the JIT from moving anything out of the loop, and the cheapest
  // items then take twice as long. So they go in runs, of a stride at most.
  private <T extends @Nullable Object> Fed byIndex(
      ListRange<T> range, Sink<T, ?, ?> sink, int stride, StepRunner runner) {
    int run = Math.min(stride, LONGEST_RUN);
    int start = range.from;
    int end = start + Math.min(2 * stride, range.to - start);
    do {
      int from = range.from;
      range.from += Math.min(run, end - from);
      feedRun(range.list, from, range.from, sink);
    } while (range.from < end && !sink.hasEnded() && !runner.isAlerted());
    return new Fed(range.from - start, range.from < range.to && !sink.hasEnded());
  }

  private <T extends @Nullable Object> void feedRun(
      List<T> list, int from, int to, Sink<T, ?, ?> sink) {
    for (int i = from; i < to && !sink.hasEnded(); i++) {
      T item;
      try {
        item = list.get(i);
      } catch (IndexOutOfBoundsException e) {
        throw new ConcurrentModificationException(e);
      }
      sink.accept(item);
    }
  }
}
