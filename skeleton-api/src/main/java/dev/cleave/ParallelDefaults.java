package dev.cleave;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Throwables.throwIfUnchecked;
import static java.util.stream.Collector.Characteristics.CONCURRENT;
import static java.util.stream.Collector.Characteristics.UNORDERED;

import dev.cleave.Parallel.ItemFunction;
import dev.cleave.Parallel.ItemPredicate;
import dev.cleave.internal.Ranges;
import dev.cleave.spi.EngineSupport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collector;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The longer default methods of {@link Parallel}, written on the methods that every implementation
 * has. They serve a program's own, such as a test double, and so are plain rather than fast.
 */
@SuppressWarnings("NullAway") // Items and results are null only where the program's types allow.
final class ParallelDefaults {
  private ParallelDefaults() {}

  static <R extends @Nullable Object> R reduce(
      Parallel parallel,
      int from,
      int to,
      int grain,
      RangeFunction<R> part,
      BinaryOperator<R> merge) {
    checkArgument(grain >= 1, "grain: %s (expected 1 or more)", grain);
    Ranges.checkOrder(from, to);
    return parallel.<R>computeInScope(scope -> halve(parallel, from, to, grain, part, merge));
  }

  private static <R extends @Nullable Object> R halve(
      Parallel parallel,
      int from,
      int to,
      int grain,
      RangeFunction<R> part,
      BinaryOperator<R> merge) {
    if ((long) to - from <= grain) {
      return part.apply(from, to);
    }
    int middle = Ranges.middle(from, to);
    List<R> halves = Arrays.asList(null, null);
    parallel.invoke(
        () -> halves.set(0, halve(parallel, from, middle, grain, part, merge)),
        () -> halves.set(1, halve(parallel, middle, to, grain, part, merge)));
    return merge.apply(halves.get(0), halves.get(1));
  }

  /** Returns what {@code function} makes of each item: any number of results, in order. */
  static <T extends @Nullable Object, R extends @Nullable Object> List<R> flatMap(
      Parallel parallel, Collection<T> items, ItemFunction<T, List<R>> function) {
    BiConsumer<List<R>, T> accumulator =
        (results, item) -> {
          try {
            results.addAll(function.apply(item));
          } catch (Exception e) {
            throw unchecked(e);
          }
        };
    BinaryOperator<List<R>> combiner =
        (earlier, later) -> {
          earlier.addAll(later);
          return earlier;
        };
    return collect(
        parallel,
        items,
        Collector.<T, List<R>, List<R>>of(
            ArrayList::new, accumulator, combiner, Collections::unmodifiableList));
  }

  /** Returns what {@code answer} makes of a stream of the first match, or of an empty one. */
  static <T extends @Nullable Object, R> R find(
      Parallel parallel,
      Collection<T> source,
      ItemPredicate<? super T> test,
      Function<Stream<T>, R> answer) {
    List<T> items = source.stream().toList();
    // By index, the items that have passed, or else what their tests threw.
    NavigableMap<Integer, Optional<Throwable>> hits = new ConcurrentSkipListMap<>();
    RangeFunction<Boolean> part =
        (from, to) -> {
          for (int i = from; i < to && hits.lowerKey(i) == null; i++) {
            try {
              if (test.test(items.get(i))) {
                hits.put(i, Optional.empty());
              }
            } catch (InterruptedException e) {
              throw unchecked(e);
            } catch (Exception | Error e) {
              hits.put(i, Optional.of(e));
            }
          }
          return true;
        };
    Function<Boolean, R> finish =
        done -> {
          if (!hits.isEmpty() && hits.firstEntry().getValue().isPresent()) {
            throw unchecked(hits.firstEntry().getValue().get());
          }
          return answer.apply(hits.keySet().stream().limit(1).map(items::get));
        };
    return inParts(parallel, items.size(), part, Boolean::logicalAnd, finish);
  }

  static <T extends @Nullable Object, A extends @Nullable Object, R extends @Nullable Object>
      R collect(Parallel parallel, Collection<T> source, Collector<? super T, A, R> collector) {
    List<T> items = source.stream().toList();
    BiConsumer<A, ? super T> accumulator = collector.accumulator();
    boolean isShared = collector.characteristics().containsAll(List.of(CONCURRENT, UNORDERED));
    A shared = isShared ? collector.supplier().get() : null;
    RangeFunction<A> part =
        (from, to) -> {
          A container = isShared ? shared : collector.supplier().get();
          items.subList(from, to).forEach(item -> accumulator.accept(container, item));
          return container;
        };
    BinaryOperator<A> merge = isShared ? (earlier, later) -> earlier : collector.combiner();
    return inParts(parallel, items.size(), part, merge, collector.finisher());
  }

  /** Reduces a range and finishes the total, unless a lambda has given an early answer. */
  @SuppressWarnings("unchecked") // What is no total is that answer.
  private static <A extends @Nullable Object, R extends @Nullable Object> R inParts(
      Parallel parallel,
      int size,
      RangeFunction<A> part,
      BinaryOperator<A> merge,
      Function<A, R> finish) {
    record Total<V extends @Nullable Object>(V value) {}
    Object result =
        parallel.<Total<A>>reduce(
            0,
            size,
            (from, to) -> new Total<>(part.apply(from, to)),
            (earlier, later) -> new Total<>(merge.apply(earlier.value, later.value)));
    return result instanceof Total<?> total ? finish.apply((A) total.value) : (R) result;
  }

  /** Throws an unchecked failure as it is, and returns a checked one's wrapper. */
  private static SkeletonException unchecked(Throwable thrown) {
    throwIfUnchecked(thrown);
    if (thrown instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    return (SkeletonException) EngineSupport.unchecked(thrown, null);
  }
}
