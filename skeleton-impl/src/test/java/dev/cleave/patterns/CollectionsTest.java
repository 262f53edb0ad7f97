package dev.cleave.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.CurrentJob;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.SkeletonException;
import dev.cleave.TaskGraph;
import dev.cleave.WorkerPool;
import dev.cleave.testing.ChildJvm;
import dev.cleave.testing.Waits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class CollectionsTest {
  private static final WorkerPool POOL = WorkerPool.create(PoolConfig.builder().workers(3).build());

  private final Parallel parallel = Parallel.on(POOL);

  @AfterAll
  static void closePool() {
    POOL.close();
  }

  private static List<Integer> upTo(int size) {
    return IntStream.range(0, size).boxed().toList();
  }

  @Test
  void threeCostlyItemsRunAtOnce() {
    CountDownLatch all = new CountDownLatch(3);
    assertThat(
            parallel.filter(
                upTo(3),
                n -> {
                  Waits.meet(all);
                  return true;
                }))
        .hasSize(3);
  }

  @Test
  void aSearchStopsTheTestsBeyondItsAnswerAndDropsWhatTheyThrow() {
    CountDownLatch both = new CountDownLatch(2);
    AtomicInteger tests = new AtomicInteger();
    Optional<Integer> found =
        parallel.findFirst(
            upTo(1_000_000),
            n -> {
              tests.incrementAndGet();
              Waits.meet(both);
              if (n > 0) {
                Waits.untilStopped();
                throw new IOException("beyond the answer");
              }
              return true;
            });
    assertThat(found).contains(0);
    assertThat(tests).hasValueLessThanOrEqualTo(3);
  }

  @Test
  void aCheckedFailureBeforeTheAnswerIsTheCause() {
    IOException failure = new IOException();
    Parallel.ItemPredicate<Integer> test =
        n -> {
          if (n == 5) {
            throw failure;
          }
          return n == 6;
        };
    assertThatThrownBy(() -> parallel.findFirst(upTo(9), test)).cause().isSameAs(failure);
    assertThatThrownBy(() -> parallel.filter(upTo(9), test))
        .isInstanceOf(SkeletonException.class)
        .cause()
        .isSameAs(failure);
  }

  @Test
  void collectMakesContainersForStealsAndNotForItems() {
    List<Integer> list = upTo(300_000);
    for (Collection<Integer> items : List.of(list, new HashSet<>(list))) {
      AtomicInteger containers = new AtomicInteger();
      Collector<Integer, ?, List<Integer>> counted =
          Collectors.toCollection(
              () -> {
                containers.incrementAndGet();
                return new ArrayList<>();
              });
      assertThat(parallel.withMaxWorkers(1).collect(items, counted)).hasSize(list.size());
      assertThat(containers).hasValue(1);
      assertThat(parallel.collect(items, counted)).hasSize(list.size());
      assertThat(containers).hasValueLessThan(1000);
    }
  }

  @Test
  void aReduceHasNoPartAboveItsGrain() {
    assertThat(parallel.<Integer>reduce(0, 100_000, 3, (from, to) -> to - from, Math::max))
        .isEqualTo(3);
    assertThatThrownBy(() -> parallel.reduce(0, 9, 0, (from, to) -> 1, Math::max))
        .hasMessage("grain: 0 (expected 1 or more)");
  }

  @Test
  void intArraysAreReducedAndScanned() {
    int[] values = new Random(1).ints(20_000).toArray();
    int[] expected = values.clone();
    Arrays.parallelPrefix(expected, Integer::sum);
    assertThat(parallel.reduce(values, 0, Integer::sum)).isEqualTo(expected[19_999]);
    parallel.scan(values, Integer::sum);
    assertThat(values).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "5,50", "1000,90000", "70000,100000"})
  void aRangeIsSortedAndTheRestLeftAlone(int from, int to) {
    int[] ints = new Random(from).ints(100_000).toArray();
    long[] longs = Arrays.stream(ints).asLongStream().toArray();
    double[] doubles = Arrays.stream(ints).asDoubleStream().toArray();
    Integer[] boxes = Arrays.stream(ints).boxed().toArray(Integer[]::new);
    int[] expected = ints.clone();
    Arrays.sort(expected, from, to);
    parallel.sort(ints, from, to);
    parallel.sort(longs, from, to);
    parallel.sort(doubles, from, to);
    parallel.sort(boxes, from, to, Comparator.naturalOrder());
    assertThat(ints).isEqualTo(expected);
    assertThat(longs).isEqualTo(Arrays.stream(expected).asLongStream().toArray());
    assertThat(doubles).isEqualTo(Arrays.stream(expected).asDoubleStream().toArray());
    assertThat(Arrays.stream(boxes).mapToInt(n -> n).toArray()).isEqualTo(expected);
    assertThatThrownBy(() -> parallel.sort(ints, from, 100_001))
        .isInstanceOf(ArrayIndexOutOfBoundsException.class);
  }

  @Test
  void manySlicesSumTheirCountsInParallel() {
    try (WorkerPool many = WorkerPool.create(PoolConfig.builder().workers(64).build())) {
      for (int shift : new int[] {0, 26}) {
        int[] values = new Random(2).ints(2_200_000).map(n -> n >> shift << shift).toArray();
        int[] expected = Arrays.stream(values).sorted().toArray();
        Parallel.on(many).sort(values);
        assertThat(values).isEqualTo(expected);
      }
    }
  }

  @Test
  void aShortSortWithACostlyComparatorIsSharedAndStable() {
    List<Integer> values = new ArrayList<>(new Random(3).ints(2000, 0, 9999).boxed().toList());
    Comparator<Integer> order = Comparator.comparingInt(n -> n % 100);
    List<Integer> expected = values.stream().sorted(order).toList();
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    AtomicInteger comparisons = new AtomicInteger();
    parallel.sort(
        values,
        (a, b) -> {
          threads.add(Thread.currentThread());
          if (comparisons.incrementAndGet() < 100) {
            for (long since = System.nanoTime(); System.nanoTime() - since < 20_000; ) {}
          } else {
            Waits.until("a second thread compares", () -> threads.size() > 1);
          }
          return order.compare(a, b);
        });
    assertThat(values).isEqualTo(expected);
  }

  @Test
  void aSortAndAGraphFitASmallHeap() throws Exception {
    assertThat(ChildJvm.run(InSmallHeap.class, "-Xmx64m")).containsExactly("500000", "true");
  }

  static final class InSmallHeap {
    private InSmallHeap() {}

    public static void main(String[] args) {
      TaskGraph graph = Parallel.common().graph();
      TaskGraph.Node<byte[]> node = graph.add(() -> new byte[500_000]);
      for (int i = 0; i < 400; i++) {
        node = graph.add(node, byte[]::clone);
      }
      graph.run();
      System.out.println(node.result().length);

      int[] values = new int[9_000_000];
      Arrays.setAll(values, i -> (int) (i * 7_368_787L % values.length));
      Parallel.common().sort(values);
      System.out.println(IntStream.range(0, values.length).allMatch(i -> values[i] == i));
    }
  }

  @Test
  void aFarmOfCheapItemsHoldsNoItemBackAndKeepsItsOrder() {
    AtomicInteger sunk = new AtomicInteger();
    Iterator<Integer> source =
        IntStream.range(0, 300_000)
            .peek(
                n -> {
                  assertThat(n - sunk.get()).isLessThan(24);
                  if (n % 50_000 == 0) {
                    Waits.until("all earlier items are through", () -> sunk.get() == n);
                  }
                })
            .iterator();
    parallel.farm(
        source,
        n -> n % 40_000 == 39_999 ? CurrentJob.blocking(() -> n) : n,
        n -> {
          if (sunk.getAndIncrement() != n) {
            throw new AssertionError("out of order: " + n);
          }
        });
    assertThat(sunk).hasValue(300_000);
  }
}
