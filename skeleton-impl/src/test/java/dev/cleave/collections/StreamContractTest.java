package dev.cleave.collections;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.groupingByConcurrent;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.cleave.CurrentJob;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.Schedule;
import dev.cleave.WorkerPool;
import dev.cleave.collections.Sources.Maker;
import dev.cleave.testing.Exhaustive;
import dev.cleave.testing.Waits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.RandomAccess;
import java.util.Spliterator;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collector;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every call on collections beside a sequential stream, over every kind of source. */
class StreamContractTest {
  private static final String COLLECTIONS = "dev.cleave.collections.Sources#collections";
  private static final String LISTS = "dev.cleave.collections.Sources#lists";

  /** An iterator's spliterator ends its first batch at 1,024 items, and its second at 3,072. */
  private static final List<Integer> SIZES =
      Exhaustive.choose(List.of(0, 1, 2, 37, 1100), List.of(0, 1, 2, 37, 3500));

  /** Held for good, so that no map with weak keys loses one. */
  private static final List<Integer> NUMBERS = IntStream.range(0, 50_000).boxed().toList();

  private static final WorkerPool POOL = WorkerPool.create(PoolConfig.builder().workers(3).build());

  private static final List<Collector<Object, ?, ?>> COLLECTORS =
      List.of(
          toList(),
          mapping(String::valueOf, joining(",")),
          groupingBy(item -> item.hashCode() % 7),
          toSet(),
          groupingByConcurrent(item -> item.hashCode() % 7, counting()));

  private final Parallel parallel = Parallel.on(POOL);

  @AfterAll
  static void closePool() {
    POOL.close();
  }

  private static List<Integer> shuffled(int size) {
    List<Integer> values = new ArrayList<>(NUMBERS.subList(0, size));
    Collections.shuffle(values, new Random(size));
    return values;
  }

  @ParameterizedTest
  @MethodSource(COLLECTIONS)
  void everyCallGivesWhatAStreamGives(Maker<Collection<?>> kind) {
    for (int size : SIZES) {
      List<Integer> values = shuffled(size);
      Collection<?> items = kind.from(values);
      assertLikeAStream(parallel, items);
      assertLikeAStream(parallel.withMaxWorkers(1), items);
    }
  }

  @ParameterizedTest
  @MethodSource(COLLECTIONS)
  void theCallerMayHoldTheCollectionsLock(Maker<Collection<?>> kind) {
    List<Integer> values = shuffled(40);
    Collection<?> items = kind.from(values);
    synchronized (items) {
      assertAllMeetInOrder(items);
      assertLikeAStream(parallel, items);
    }
  }

  @Test
  void theCallerMayHoldTheLockOfAListBehindAWrapper() {
    List<Integer> locked = Collections.synchronizedList(shuffled(40));
    synchronized (locked) {
      assertAllMeetInOrder(Collections.unmodifiableList(locked));
      assertAllMeetInOrder(locked.subList(1, 30));
    }
  }

  @ParameterizedTest
  @MethodSource(COLLECTIONS)
  void itemsThatBlockAllRunAtOnceAndKeepTheirOrder(Maker<Collection<?>> kind) {
    List<Integer> values = shuffled(12);
    assertAllMeetInOrder(kind.from(values));
  }

  private static <T> void assertLikeAStream(Parallel parallel, Collection<T> items) {
    Function<T, String> text = item -> item.hashCode() % 5 == 0 ? null : "#" + item;
    Predicate<T> rare = item -> Math.floorMod(item.toString().hashCode(), 97) == 0;
    assertThat(parallel.map(items, text::apply)).isEqualTo(items.stream().map(text).toList());
    for (Predicate<T> test : List.<Predicate<T>>of(rare, rare.negate(), item -> false)) {
      assertThat(parallel.filter(items, test::test))
          .isEqualTo(items.stream().filter(test).toList());
      assertThat(parallel.findFirst(items, test::test))
          .isEqualTo(items.stream().filter(test).findFirst());
      assertThat(parallel.anyMatch(items, test::test)).isEqualTo(items.stream().anyMatch(test));
    }
    for (Collector<Object, ?, ?> collector : COLLECTORS) {
      Object expected = items.stream().collect(collector);
      assertThat((Object) parallel.collect(items, collector)).isEqualTo(expected);
      if (!Thread.holdsLock(items)) { // A bare spliterator does not tell whose lock it takes.
        assertThat((Object) parallel.collect(items.spliterator(), collector)).isEqualTo(expected);
      }
    }
    if (items instanceof List<T> list) {
      for (Consumer<Consumer<T>> loop : loopsOver(parallel, list)) {
        Multiset<T> seen = ConcurrentHashMultiset.create();
        loop.accept(seen::add);
        assertThat(seen).isEqualTo(HashMultiset.create(list));
      }
    }
  }

  private static <T> List<Consumer<Consumer<T>>> loopsOver(Parallel parallel, List<T> list) {
    return List.of(
        body -> parallel.forEach(list, Schedule.auto(), body),
        body -> parallel.forEach(list, Schedule.dynamic(1), body),
        body -> parallel.forEachChunk(list, Schedule.dynamic(1), chunk -> chunk.forEach(body)));
  }

  /** Has the first twelve items wait for each other, so that each is in a part of its own. */
  private <T> void assertAllMeetInOrder(Collection<T> items) {
    List<T> expected = items.stream().toList();
    Supplier<Function<T, T>> meeting =
        () -> {
          CountDownLatch all = new CountDownLatch(Math.min(12, expected.size()));
          return item ->
              CurrentJob.blocking(
                  () -> {
                    Waits.meet(all);
                    return item;
                  });
        };
    assertThat(parallel.map(items, meeting.get()::apply)).isEqualTo(expected);
    List<T> collected = parallel.collect(items, mapping(meeting.get(), toList()));
    assertThat(collected).isEqualTo(expected);
    Function<T, T> inSearch = meeting.get();
    assertThat(parallel.findFirst(items, item -> inSearch.apply(item) != null))
        .contains(expected.get(0));
    if (items instanceof List<T> list) {
      for (Consumer<Consumer<T>> loop : loopsOver(parallel, list)) {
        Function<T, T> inLoop = meeting.get();
        Multiset<T> seen = ConcurrentHashMultiset.create();
        loop.accept(item -> seen.add(inLoop.apply(item)));
        assertThat(seen).isEqualTo(HashMultiset.create(expected));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("dev.cleave.collections.Sources#spliterators")
  void collectGivesWhatAStreamOfTheSpliteratorGives(Maker<Spliterator<?>> kind) {
    for (int size : new int[] {0, 1, 2, 37, 20_000}) {
      List<Integer> values = shuffled(size);
      for (Collector<Object, ?, ?> collector : COLLECTORS) {
        assertThat((Object) parallel.collect(kind.from(values), collector))
            .isEqualTo(StreamSupport.stream(kind.from(values), false).collect(collector));
      }
    }
  }

  @Test
  void aFilesLinesAreSharedAndKeepTheirOrder(@TempDir Path folder) throws Exception {
    List<String> expected = shuffled(50_000).stream().map(n -> "line " + n).toList();
    Path file = Files.write(folder.resolve("lines.txt"), expected);
    CountDownLatch three = new CountDownLatch(3);
    Function<String, String> meet =
        line -> {
          Waits.meet(three);
          return line;
        };
    try (Stream<String> lines = Files.lines(file)) {
      List<String> collected = parallel.collect(lines.spliterator(), mapping(meet, toList()));
      assertThat(collected).isEqualTo(expected);
    }
  }

  @Test
  void nullItemsPassAsInAStream() {
    List<Integer> values = Arrays.asList(1, null, 2, null);
    for (Collection<Integer> items : List.of(values, new LinkedHashSet<>(values))) {
      assertThat(parallel.map(items, n -> n)).isEqualTo(items.stream().toList());
      assertThat(parallel.filter(items, n -> n == null)).containsOnlyNulls();
      assertThat(parallel.anyMatch(items, n -> n == null)).isTrue();
      assertThat(catchThrowable(() -> parallel.findFirst(items, n -> n == null)))
          .isInstanceOf(NullPointerException.class);
    }
  }

  @ParameterizedTest
  @MethodSource(LISTS)
  void aListThatIsChangedMeanwhileFailsIfItsStreamDoes(Maker<List<Integer>> kind) {
    for (Consumer<List<Integer>> change :
        List.<Consumer<List<Integer>>>of(list -> list.add(-1), list -> list.remove(0))) {
      Class<?> expected =
          failureOf(kind, change, 1, (list, body) -> list.stream().forEachOrdered(body));
      for (int workers : new int[] {1, 3}) {
        assertThat(callsOn(parallel.withMaxWorkers(workers)))
            .extracting(call -> (Object) failureOf(kind, change, workers, call))
            .containsOnly(new Object[] {expected});
      }
    }
  }

  private static List<BiConsumer<List<Integer>, Consumer<Object>>> callsOn(Parallel parallel) {
    return List.of(
        (list, body) -> parallel.map(list, n -> passing(body, n)),
        (list, body) -> parallel.filter(list, n -> passing(body, n)),
        (list, body) -> parallel.findFirst(list, n -> !passing(body, n)),
        (list, body) -> parallel.anyMatch(list, n -> !passing(body, n)),
        (list, body) -> parallel.collect(list, mapping(n -> passing(body, n), toList())),
        (list, body) -> parallel.forEach(list, body),
        (list, body) -> parallel.forEach(list, Schedule.dynamic(1), body),
        (list, body) -> parallel.forEachChunk(list, Schedule.dynamic(1), body));
  }

  private static boolean passing(Consumer<Object> body, Object item) {
    body.accept(item);
    return true;
  }

  /**
   * Returns the class of what {@code call} throws, or null, if its lambda changes a list of three
   * once. With three {@code workers}, all the items have been read by then, and nobody is reading.
   */
  private static Class<?> failureOf(
      Maker<List<Integer>> kind,
      Consumer<List<Integer>> change,
      int workers,
      BiConsumer<List<Integer>, Consumer<Object>> call) {
    List<Integer> list = kind.from(shuffled(3));
    AtomicBoolean changed = new AtomicBoolean();
    CountDownLatch before = new CountDownLatch(workers);
    CountDownLatch after = new CountDownLatch(workers);
    Consumer<Object> body =
        item -> {
          Waits.meet(before);
          try {
            if (!changed.getAndSet(true)) {
              change.accept(list);
            }
          } finally {
            Waits.meet(after);
          }
        };
    Throwable thrown = catchThrowable(() -> call.accept(list, body));
    return thrown == null ? null : thrown.getClass();
  }

  @ParameterizedTest
  @MethodSource(LISTS)
  void sortTakesWhatListSortTakes(Maker<List<Integer>> kind) {
    for (int size : new int[] {1, 2, 37, 9000}) {
      for (Comparator<Integer> order :
          Arrays.asList(null, Comparator.<Integer>comparingInt(n -> n % 10))) {
        List<Integer> expected = kind.from(shuffled(size));
        List<Integer> sorted = kind.from(shuffled(size));
        Throwable refusal = catchThrowable(() -> expected.sort(order));
        Throwable ours = catchThrowable(() -> parallel.sort(sorted, order));
        assertThat(ours == null ? null : ours.getClass())
            .isEqualTo(refusal == null ? null : refusal.getClass());
        assertThat(sorted).isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(LISTS)
  void aChunkOfAListWithRandomAccessWritesThrough(Maker<List<Integer>> kind) {
    List<Integer> expected = kind.from(shuffled(37));
    List<Integer> list = kind.from(shuffled(37));
    if (list instanceof RandomAccess
        && catchThrowable(() -> expected.replaceAll(n -> -n)) == null) {
      parallel.forEachChunk(list, Schedule.dynamic(5), chunk -> chunk.replaceAll(n -> -n));
      expected.replaceAll(n -> n + 1);
      CountDownLatch two = new CountDownLatch(2);
      synchronized (list) {
        parallel.forEachChunk(
            list,
            Schedule.dynamic(5),
            chunk -> {
              Waits.meet(two);
              chunk.replaceAll(n -> n + 1);
            });
      }
    }
    assertThat(list).isEqualTo(expected);
  }
}
