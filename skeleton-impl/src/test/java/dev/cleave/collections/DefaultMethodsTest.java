package dev.cleave.collections;

import static java.util.stream.Collectors.summingInt;
import static java.util.stream.Collectors.toConcurrentMap;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.reflect.Reflection;
import dev.cleave.CurrentJob;
import dev.cleave.Parallel;
import dev.cleave.SkeletonException;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.junit.jupiter.api.Test;

/** A program's own {@link Parallel}, which has only the methods that it must. */
class DefaultMethodsTest {
  private final Parallel real = Parallel.common();
  private final Parallel own =
      Reflection.newProxy(
          Parallel.class,
          (proxy, method, arguments) -> {
            try {
              return method.isDefault()
                  ? InvocationHandler.invokeDefault(proxy, method, arguments)
                  : method.invoke(real, arguments);
            } catch (InvocationTargetException e) {
              throw e.getCause();
            }
          });

  private final int[] ints = new Random(1).ints(9000).toArray();
  private final Set<Integer> items = new LinkedHashSet<>(Arrays.stream(ints).boxed().toList());

  @Test
  void reduceAndScanGroupAsCleavesOwnDo() {
    assertThat(own.<String>reduce(3, 40, 4, (a, b) -> a + "-" + b, (a, b) -> "(" + a + b + ")"))
        .isEqualTo(real.reduce(3, 40, 4, (a, b) -> a + "-" + b, (a, b) -> "(" + a + b + ")"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> own.reduce(0, 9, 0, (from, to) -> 1, Math::max));
    assertThat(own.reduce(ints, 0, Integer::sum)).isEqualTo(Arrays.stream(ints).sum());
    int[] expected = ints.clone();
    Arrays.parallelPrefix(expected, Integer::sum);
    own.scan(ints, Integer::sum);
    assertThat(ints).isEqualTo(expected);
  }

  @Test
  void rangesAndListsAreSorted() {
    long[] longs = Arrays.stream(ints).asLongStream().toArray();
    double[] doubles = Arrays.stream(ints).asDoubleStream().toArray();
    List<Integer> list = new ArrayList<>(items);
    int[] expected = ints.clone();
    Arrays.sort(expected, 5, 8000);
    own.sort(ints, 5, 8000);
    own.sort(longs, 5, 8000);
    own.sort(doubles, 5, 8000);
    own.sort(list, null);
    assertThat(ints).isEqualTo(expected);
    assertThat(longs).isEqualTo(Arrays.stream(expected).asLongStream().toArray());
    assertThat(doubles).isEqualTo(Arrays.stream(expected).asDoubleStream().toArray());
    assertThat(list).isEqualTo(items.stream().sorted().toList());
    assertThatThrownBy(() -> own.sort(ints, 0, 9001))
        .isInstanceOf(ArrayIndexOutOfBoundsException.class);
  }

  @Test
  void theCallsOnCollectionsGiveWhatAStreamGives() {
    assertThat(own.map(items, n -> n % 2 == 0 ? null : n))
        .isEqualTo(items.stream().map(n -> n % 2 == 0 ? null : n).toList());
    assertThat(own.filter(items, n -> n > 0)).isEqualTo(items.stream().filter(n -> n > 0).toList());
    assertThat(own.findFirst(items, n -> n % 99 == 0))
        .isEqualTo(items.stream().filter(n -> n % 99 == 0).findFirst());
    assertThat(own.anyMatch(items, n -> n > 0)).isTrue();
    assertThat(own.anyMatch(items, n -> n == null)).isFalse();
    List<Integer> fromCollection = own.collect(items, toList());
    List<Integer> fromSpliterator = own.collect(items.spliterator(), toList());
    assertThat(fromCollection).isEqualTo(fromSpliterator).containsExactlyElementsOf(items);
    ConcurrentMap<Integer, Integer> totals = new ConcurrentHashMap<>();
    Map<Integer, Integer> counted =
        own.collect(items, toConcurrentMap(n -> 0, n -> 1, Integer::sum, () -> totals));
    assertThat(counted).containsEntry(0, items.size());
  }

  @Test
  void aFailureCountsOnlyBeforeTheMatch() {
    IOException failure = new IOException();
    Parallel.ItemPredicate<Integer> test =
        n -> {
          if (n < 0) {
            throw failure;
          }
          return n > 0;
        };
    assertThat(own.findFirst(List.of(0, 1, -1), test)).contains(1);
    assertThatThrownBy(() -> own.findFirst(List.of(0, -1, 1), test)).cause().isSameAs(failure);
    assertThatThrownBy(() -> own.filter(List.of(0, 1, -1), test))
        .isInstanceOf(SkeletonException.class)
        .cause()
        .isSameAs(failure);
  }

  @Test
  void anEarlyAnswerIsTheResult() {
    assertThat(own.map(items, n -> CurrentJob.finishWith(List.of(true)))).containsExactly(true);
    assertThat(own.filter(items, n -> CurrentJob.finishWith(List.of(1)))).containsExactly(1);
    assertThat(own.findFirst(items, n -> CurrentJob.finishWith(Optional.of(9)))).contains(9);
    assertThat(own.anyMatch(items, n -> CurrentJob.finishWith(false))).isFalse();
    assertThat(own.collect(items, summingInt(n -> CurrentJob.finishWith(7) ? 0 : 1))).isEqualTo(7);
  }

  @Test
  void onlyIsolatedIsRefused() {
    assertThatThrownBy(own::isolated).isInstanceOf(UnsupportedOperationException.class);
  }
}
