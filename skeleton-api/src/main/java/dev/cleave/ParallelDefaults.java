package dev.cleave;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Throwables.throwIfUnchecked;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collector.Characteristics.CONCURRENT;
import static java.util.stream.Collector.Characteristics.UNORDERED;

import dev.cleave.Parallel.ItemFunction;
import dev.cleave.Parallel.ItemPredicate;
import dev.cleave.internal.Ranges;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.stream.Collector;
import java.util.stream.IntStream;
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
    checkArgument(from <= to, "from: %s (expected at most to, which is %s)", from, to);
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

  static <T extends @Nullable Object, R extends @Nullable Object> List<R> map(
      Parallel parallel, Collection<T> source, ItemFunction<? super T, ? extends R> function) {
    List<T> items = source.stream().toList();
    @SuppressWarnings("unchecked") // The array never reaches the program.
    R[] results = (R[]) new Object[items.size()];
    parallel.forEach(
        0,
        results.length,
        i -> {
          try {
            results[i] = function.apply(items.get(i));
          } catch (Exception e) {
            throw unchecked(e);
          }
        });
    return Collections.unmodifiableList(Arrays.asList(results));
  }

  static <T extends @Nullable Object> List<T> filter(
      Parallel parallel, Collection<T> source, ItemPredicate<? super T> test) {
    List<T> items = source.stream().toList();
    List<Boolean> passed = parallel.<T, Boolean>map(items, test::test);
    return IntStream.range(0, items.size()).filter(passed::get).mapToObj(items::get).toList();
  }

  /** Returns the first item that passes, in a list that is empty if none does. */
  static <T extends @Nullable Object> List<T> firstMatch(
      Parallel parallel, Collection<T> source, ItemPredicate<? super T> test) {
    List<T> items = source.stream().toList();
    // By index, the items that have passed, or else what their tests threw.
    NavigableMap<Integer, Optional<Throwable>> hits = new ConcurrentSkipListMap<>();
    parallel.forEach(
        0,
        items.size(),
        i -> {
          try {
            if (hits.lowerKey(i) == null && test.test(items.get(i))) {
              hits.put(i, Optional.empty());
            }
          } catch (InterruptedException e) {
            throw unchecked(e);
          } catch (Exception | Error e) {
            hits.put(i, Optional.of(e));
          }
        });
    if (hits.isEmpty()) {
      return List.of();
    }
    Optional<Throwable> failure = hits.firstEntry().getValue();
    if (failure.isPresent()) {
      throw unchecked(failure.get());
    }
    return Collections.singletonList(items.get(hits.firstKey()));
  }

  static <T extends @Nullable Object, A extends @Nullable Object, R extends @Nullable Object>
      R collect(Parallel parallel, Collection<T> source, Collector<? super T, A, R> collector) {
    List<T> items = source.stream().toList();
    BiConsumer<A, ? super T> accumulator = requireNonNull(collector, "collector").accumulator();
    if (collector.characteristics().containsAll(List.of(CONCURRENT, UNORDERED))) {
      A shared = collector.supplier().get();
      parallel.forEach(0, items.size(), i -> accumulator.accept(shared, items.get(i)));
      return collector.finisher().apply(shared);
    }
    RangeFunction<A> part =
        (from, to) -> {
          A container = collector.supplier().get();
          items.subList(from, to).forEach(item -> accumulator.accept(container, item));
          return container;
        };
    return collector
        .finisher()
        .apply(parallel.<A>reduce(0, items.size(), part, collector.combiner()));
  }

  /** Throws an unchecked failure as it is, and returns a checked one's wrapper. */
  private static SkeletonException unchecked(Throwable thrown) {
    throwIfUnchecked(thrown);
    if (thrown instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    return new SkeletonException("the job threw " + thrown, thrown);
  }
}
