package dev.cleave.collections;

import static java.util.Spliterator.ORDERED;
import static java.util.Spliterator.SIZED;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toConcurrentMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import com.google.common.collect.Collections2;
import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import dev.cleave.CurrentJob;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.Schedule;
import dev.cleave.WorkerPool;
import dev.cleave.collections.Sources.Maker;
import dev.cleave.testing.Waits;
import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collector;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When and how far the calls on collections read their source, and what ends that. */
@SuppressWarnings("JdkObsolete") // Programs still have linked lists.
class ReadingTest {
  private final WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(2).build());
  private final Parallel parallel = Parallel.on(pool);

  @AfterEach
  void closePool() {
    pool.close();
  }

  private static List<Integer> upTo(int size) {
    return IntStream.range(0, size).boxed().toList();
  }

  /** Keeps a core busy, which is the only way to make an item costly. */
  private static void work(long nanos) {
    for (long since = System.nanoTime(); System.nanoTime() - since < nanos; ) {}
  }

  /** Hands over one buffer again and again, and clears it as it moves on. */
  private static final class Cursor implements Spliterator<StringBuilder> {
    private final StringBuilder buffer = new StringBuilder();
    private final boolean splits;
    private final int traits;
    private final int end;
    private int next;

    Cursor(int from, int to, boolean splits, int traits) {
      this.traits = traits;
      next = from;
      end = to;
      this.splits = splits;
    }

    @Override
    public boolean tryAdvance(Consumer<? super StringBuilder> action) {
      if (next == end) {
        return false;
      }
      action.accept(buffer.append(next++));
      buffer.setLength(0);
      return true;
    }

    @Override
    public Spliterator<StringBuilder> trySplit() {
      return splits && end - next > 1
          ? new Cursor(next, next += (end - next) / 2, true, traits)
          : null;
    }

    @Override
    public long estimateSize() {
      return (traits & SIZED) != 0 ? (long) end - next : Long.MAX_VALUE;
    }

    @Override
    public int characteristics() {
      return traits;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, ORDERED, ORDERED | SIZED})
  void anItemIsUsedBeforeItsSourceMovesOn(int traits) {
    List<String> expected = Lists.transform(upTo(5000), String::valueOf);
    for (boolean splits : new boolean[] {false, true}) {
      for (Function<Cursor, Spliterator<StringBuilder>> wrap :
          List.<Function<Cursor, Spliterator<StringBuilder>>>of(
              cursor -> cursor,
              cursor -> StreamSupport.stream(cursor, false).filter(row -> true).spliterator(),
              cursor -> StreamSupport.stream(cursor, true).filter(row -> true).spliterator(),
              cursor -> concat(Spliterators.emptySpliterator(), cursor))) {
        Spliterator<StringBuilder> bare = wrap.apply(new Cursor(0, 5000, splits, traits));
        assertThat(parallel.collect(bare, joining(","))).isEqualTo(String.join(",", expected));
        Collection<StringBuilder> rows =
            Sources.own(List.of(), none -> wrap.apply(new Cursor(0, 5000, splits, traits)));
        assertThat(parallel.map(rows, String::valueOf)).isEqualTo(expected);
      }
      Collection<StringBuilder> rows =
          Sources.own(List.of(), none -> new Cursor(0, 5000, splits, traits));
      assertThat(parallel.anyMatch(rows, row -> row.toString().equals("4321"))).isTrue();
    }
  }

  @Test
  void cursorsThatSplitLikeAnIteratorsBatchesAreNotReadAhead() {
    int traits = ORDERED | SIZED;
    Spliterator<StringBuilder> rows =
        concat(
            new Cursor(0, 1024, true, traits),
            concat(new Cursor(1024, 3072, true, traits), new Cursor(3072, 9000, true, traits)));
    Function<StringBuilder, String> costly =
        row -> {
          work(2000);
          return row.toString();
        };
    assertThat(parallel.collect(rows, mapping(costly, joining(","))))
        .isEqualTo(upTo(9000).stream().map(String::valueOf).collect(joining(",")));
  }

  @Test
  void oneWorkerReadsNoSpliteratorAhead() {
    try (WorkerPool one = WorkerPool.create(PoolConfig.builder().workers(1).build())) {
      for (Parallel alone : List.of(Parallel.on(one), parallel.withMaxWorkers(1))) {
        StringBuilder buffer = new StringBuilder();
        Iterator<StringBuilder> rows =
            Iterators.transform(upTo(10).iterator(), n -> buffer.replace(0, 1, n.toString()));
        assertThat(alone.collect(Spliterators.spliteratorUnknownSize(rows, ORDERED), joining()))
            .isEqualTo("0123456789");
      }
    }
  }

  private static <T> Spliterator<T> concat(Spliterator<T> first, Spliterator<T> second) {
    return Stream.concat(StreamSupport.stream(first, false), StreamSupport.stream(second, false))
        .spliterator();
  }

  @Test
  void aCollectionThatIsNoListIsReadOnce() {
    AtomicInteger iterators = new AtomicInteger();
    Collection<Integer> query =
        new AbstractCollection<>() {
          @Override
          public Iterator<Integer> iterator() {
            iterators.incrementAndGet();
            return upTo(100).iterator();
          }

          @Override
          public int size() {
            return 100;
          }
        };
    for (Collection<Integer> items :
        List.of(
            query,
            Collections.unmodifiableCollection(query),
            Collections2.transform(query, n -> n))) {
      iterators.set(0);
      assertThat(parallel.map(items, n -> n)).isEqualTo(upTo(100));
      assertThat(iterators).hasValue(1);
    }
  }

  @Test
  void aLoopDoesNotCopyAListThatComputesItsItems() {
    List<Integer> huge = Collections.nCopies(Integer.MAX_VALUE, 1);
    for (List<Integer> list :
        List.of(huge, Collections.unmodifiableList(Lists.transform(huge, n -> n)))) {
      AtomicLong seen = new AtomicLong();
      parallel.forEachChunk(list, Schedule.blocked(), chunk -> seen.addAndGet(chunk.size()));
      assertThat(seen).hasValue(Integer.MAX_VALUE);
    }
    int[] values = new int[2];
    parallel
        .withMaxWorkers(1)
        .forEach(Ints.asList(values), Schedule.blocked(), value -> values[1] += value + 1);
    assertThat(values).containsExactly(0, 3);
  }

  static Stream<Named<Function<Iterator<Integer>, Spliterator<Integer>>>> overIterators() {
    return Stream.of(
        named("unsized", items -> Spliterators.spliteratorUnknownSize(items, 0)),
        named("sized", items -> Spliterators.spliterator(items, 400_000, ORDERED)),
        named(
            "in a parallel stream",
            items -> Sources.overIterator(items).parallel().map(n -> n).spliterator()),
        named(
            "in a flatMap",
            items -> Stream.of(1).flatMap(one -> Sources.overIterator(items)).spliterator()),
        named(
            "abstract",
            items ->
                new Spliterators.AbstractSpliterator<Integer>(Long.MAX_VALUE, ORDERED) {
                  @Override
                  public boolean tryAdvance(Consumer<? super Integer> action) {
                    boolean hasNext = items.hasNext();
                    if (hasNext) {
                      action.accept(items.next());
                    }
                    return hasNext;
                  }
                }));
  }

  @ParameterizedTest
  @MethodSource("overIterators")
  void neitherItemsNorContainersPileUp(Function<Iterator<Integer>, Spliterator<Integer>> source) {
    AtomicInteger items = new AtomicInteger();
    AtomicInteger mostItems = new AtomicInteger();
    AtomicInteger containers = new AtomicInteger();
    AtomicInteger mostContainers = new AtomicInteger();
    Iterator<Integer> counted =
        Iterators.transform(
            IntStream.range(0, 400_000).iterator(),
            n -> mostItems.accumulateAndGet(items.incrementAndGet(), Math::max));
    Collector<Integer, long[], Long> count =
        Collector.of(
            () -> {
              mostContainers.accumulateAndGet(containers.incrementAndGet(), Math::max);
              return new long[1];
            },
            (total, item) -> {
              work(500);
              items.decrementAndGet();
              total[0]++;
            },
            (left, right) -> {
              containers.decrementAndGet();
              return new long[] {left[0] + right[0]};
            },
            total -> total[0]);
    assertThat(parallel.collect(source.apply(counted), count)).isEqualTo(400_000);
    assertThat(mostItems).hasValueLessThan(6000);
    assertThat(mostContainers).hasValueLessThan(50);
  }

  @Test
  void aSearchReadsLittleOfAnEndlessCollection() {
    AtomicLong read = new AtomicLong();
    List<Integer> endless = Collections.nCopies(Integer.MAX_VALUE, 1);
    for (Collection<Integer> ones : List.of(endless, Sources.own(endless, null))) {
      read.set(0);
      assertThat(
              parallel.findFirst(
                  Collections2.transform(ones, one -> read.incrementAndGet()), n -> true))
          .isPresent();
      assertThat(read).hasValueLessThan(10_000);
    }
  }

  @Test
  void aConcurrentUnorderedCollectorGetsOneContainer() {
    for (Collection<Integer> items : List.of(upTo(100), new LinkedHashSet<>(upTo(100)))) {
      ConcurrentMap<String, Integer> totals = new ConcurrentHashMap<>();
      AtomicInteger asked = new AtomicInteger();
      CountDownLatch both = new CountDownLatch(2);
      Function<Integer, String> key =
          item -> {
            Waits.meet(both);
            return "all";
          };
      Map<String, Integer> result =
          parallel.collect(
              items,
              toConcurrentMap(
                  key,
                  item -> 1,
                  Integer::sum,
                  () -> {
                    asked.incrementAndGet();
                    return totals;
                  }));
      assertThat(result).isSameAs(totals).containsEntry("all", 100);
      assertThat(asked).hasValue(1);
    }
  }

  static Stream<Named<Maker<Spliterator<Integer>>>> sharedSources() {
    return Stream.of(
        named("a list", List::spliterator),
        named("a hash set", values -> new HashSet<>(values).spliterator()),
        named("a tree", values -> new TreeSet<>(values).spliterator()),
        named("a linked list", values -> new LinkedList<>(values).spliterator()),
        named("a parallel stream", values -> values.parallelStream().map(n -> n).spliterator()),
        named(
            "two halves that do not split",
            values ->
                Stream.concat(values.stream().map(n -> n), values.stream().map(n -> n))
                    .spliterator()));
  }

  // Each call has a minute's work, and between them they have every thread of the pool.
  @ParameterizedTest
  @MethodSource("sharedSources")
  void aTaskGetsItsTurnAndAStopEndsTheCall(Maker<Spliterator<Integer>> kind) {
    Set<Thread> working = ConcurrentHashMap.newKeySet();
    AtomicBoolean taskHasRun = new AtomicBoolean();
    AtomicInteger begun = new AtomicInteger();
    Function<Integer, Integer> slow =
        item -> {
          begun.incrementAndGet();
          working.add(Thread.currentThread());
          work(1_000_000);
          if (taskHasRun.get()) {
            CurrentJob.finishWith(-1L);
          }
          return item;
        };
    List<Waits.Background<Long>> callers = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      Spliterator<Integer> items = kind.from(upTo(60_000));
      callers.add(Waits.inBackground(() -> parallel.collect(items, mapping(slow, counting()))));
    }
    Waits.until("both callers and both pool threads work", () -> working.size() >= 4);
    pool.executor().execute(() -> taskHasRun.set(true));
    assertThat(callers).allSatisfy(caller -> assertThat(caller.get()).isEqualTo(-1L));
    assertThat(begun).hasValueLessThan(10_000);
  }

  @Test
  void aStopEndsAnEndlessSourceThatDoesNotSplit() {
    Spliterator<Integer> endless =
        Stream.of(1).flatMap(one -> Stream.generate(() -> one)).spliterator();
    AtomicInteger items = new AtomicInteger();
    Function<Integer, Boolean> stop =
        one -> items.incrementAndGet() == 9999 && CurrentJob.finishWith(-1L);
    assertThat(parallel.collect(endless, mapping(stop, counting()))).isEqualTo(-1L);
    assertThat(items).hasValue(9999);
  }

  @Test
  void cheapItemsThatTurnSlowAreSharedOutAgain() {
    int firstSlow = 200_000;
    for (Collection<Integer> items : List.of(upTo(400_000), new TreeSet<>(upTo(400_000)))) {
      Set<Thread> nearTheStart = ConcurrentHashMap.newKeySet();
      parallel.map(
          items,
          n -> {
            if (n >= firstSlow + 1000 && n < firstSlow + 1400 && nearTheStart.size() < 2) {
              nearTheStart.add(Thread.currentThread());
              work(10_000_000);
            }
            return n;
          });
      assertThat(nearTheStart).hasSize(2);
    }
  }

  @Test
  void anErrorBeyondTheMatchIsDroppedAndOneBeforeItIsNot() {
    List<String> words = List.of("match", "bad");
    for (Collection<String> items : List.of(words, new LinkedHashSet<>(words))) {
      CountDownLatch lookedAhead = new CountDownLatch(1);
      assertThat(
              parallel.findFirst(
                  items,
                  word -> {
                    if (word.equals("bad")) {
                      lookedAhead.countDown();
                      throw new StackOverflowError();
                    }
                    Waits.await(lookedAhead);
                    Waits.until("the thief is done", () -> pool.stats().busyThreads() == 0);
                    return true;
                  }))
          .contains("match");
      Error first = new AssertionError();
      CountDownLatch matched = new CountDownLatch(1);
      assertThatThrownBy(
              () ->
                  parallel.findFirst(
                      items,
                      word -> {
                        if (word.equals("bad")) {
                          matched.countDown();
                          return true;
                        }
                        Waits.await(matched);
                        throw first;
                      }))
          .isSameAs(first);
    }
  }

  @Test
  void whatTheSourceThrowsCountsOnlyBeforeTheMatch() {
    List<Integer> linked = Lists.transform(new LinkedList<>(upTo(3000)), n -> n + 0 / (n - 2000));
    for (Collection<Integer> quotients :
        List.of(
            Lists.transform(upTo(3000), n -> n + 0 / (n - 2000)),
            linked,
            Collections2.transform(linked, n -> n))) {
      assertThat(parallel.findFirst(quotients, n -> n == 1999)).contains(1999);
      assertThatThrownBy(() -> parallel.findFirst(quotients, n -> n == 2001))
          .isInstanceOf(ArithmeticException.class);
      assertThatThrownBy(() -> parallel.map(quotients, n -> n))
          .isInstanceOf(ArithmeticException.class);
    }
  }

  @Test
  void aSetThatIsChangedByItsLastLambdaFailsThoughItWasReadAhead() {
    Set<Integer> items = new LinkedHashSet<>(upTo(2));
    CountDownLatch both = new CountDownLatch(2);
    assertThatThrownBy(
            () ->
                parallel.map(
                    items,
                    n -> {
                      Waits.meet(both);
                      return n == 0 && items.add(-1);
                    }))
        .isInstanceOf(ConcurrentModificationException.class);
  }

  @Test
  void aSortFailsIfItsListIsEmptiedMeanwhile() {
    List<Integer> list = new CopyOnWriteArrayList<>(List.of(2, 1));
    Comparator<Integer> order =
        (a, b) -> {
          list.clear();
          return a.compareTo(b);
        };
    assertThatThrownBy(() -> parallel.sort(list, order))
        .isInstanceOf(ConcurrentModificationException.class);
  }

  @Test
  void aSortLosesNothingThatIsAddedOrRemovedMeanwhile() {
    List<Integer> values = List.of(3, 1, 2);
    for (boolean adds : new boolean[] {true, false}) {
      for (List<Integer> list :
          List.of(
              Collections.synchronizedList(new ArrayList<>(values)),
              new CopyOnWriteArrayList<>(values))) {
        AtomicBoolean changed = new AtomicBoolean();
        Comparator<Integer> order =
            (a, b) -> {
              if (!changed.getAndSet(true)) {
                assertThat(adds ? list.add(9) : list.remove(Integer.valueOf(2))).isTrue();
              }
              return a.compareTo(b);
            };
        assertThatThrownBy(() -> parallel.sort(list, order))
            .isInstanceOf(ConcurrentModificationException.class);
        assertThat(list).isEqualTo(adds ? List.of(3, 1, 2, 9) : List.of(3, 1));
      }
    }
  }
}
