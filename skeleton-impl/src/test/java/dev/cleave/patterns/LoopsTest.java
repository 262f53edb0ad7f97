package dev.cleave.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cleave.Parallel;
import dev.cleave.PerWorker;
import dev.cleave.PoolConfig;
import dev.cleave.Schedule;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Waits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoopsTest {
  private static final int WORKERS = 3;

  @AutoClose
  private final WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(WORKERS).build());

  private final Parallel parallel = Parallel.on(pool);

  static Stream<Schedule> longSchedules() {
    return Stream.of(
            "auto",
            "static",
            "static,1",
            "static,7",
            "dynamic,1",
            "dynamic,2147483647",
            "guided,3",
            "affinity",
            "semi-static")
        .map(Schedule::parse);
  }

  static Stream<Schedule> schedules() {
    return Stream.concat(longSchedules(), Stream.of(Schedule.longestFirst(i -> i & 7)));
  }

  @ParameterizedTest
  @MethodSource("schedules")
  void visitsEachIntOnce(Schedule schedule) {
    for (Parallel limited : List.of(parallel, parallel.withMaxWorkers(1))) {
      for (int size : new int[] {0, 1, 2, 100, 100, 70_001}) {
        for (int from : new int[] {0, -50, Integer.MIN_VALUE, Integer.MAX_VALUE - size}) {
          AtomicIntegerArray visits = new AtomicIntegerArray(size);

          limited.forEach(from, from + size, schedule, i -> visits.incrementAndGet(i - from));

          assertThat(IntStream.range(0, size).filter(i -> visits.get(i) != 1)).isEmpty();
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("longSchedules")
  void visitsEachLongOnceAtTheEndsOfTheType(Schedule schedule) {
    for (long from : new long[] {Long.MIN_VALUE, Long.MAX_VALUE - 1000}) {
      PerWorker<List<Long>> seen = PerWorker.of(ArrayList::new);

      parallel.forEachLong(from, from + 1000, schedule, i -> seen.get().add(i));

      assertThat(seen.all().stream().flatMap(List::stream).sorted())
          .isEqualTo(LongStream.range(from, from + 1000).boxed().toList());
    }
  }

  private record Span(long from, long to) {}

  private static void assertTiles(PerWorker<List<Span>> chunks, long from, long to) {
    long next = from;
    for (Span chunk :
        chunks.all().stream()
            .flatMap(List::stream)
            .sorted(Comparator.comparingLong(Span::from))
            .toList()) {
      assertThat(chunk.from()).isEqualTo(next).isLessThan(chunk.to());
      next = chunk.to();
    }
    assertThat(next).isEqualTo(to);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "auto",
        "static",
        "static,1000000",
        "dynamic,2147483647",
        "guided",
        "affinity",
        "semi-static"
      })
  void tilesASpanTooWideForAnInt(String schedule) {
    PerWorker<List<Span>> chunks = PerWorker.of(ArrayList::new);

    parallel.forEachChunk(
        Integer.MIN_VALUE,
        Integer.MAX_VALUE,
        Schedule.parse(schedule),
        (lo, hi) -> chunks.get().add(new Span(lo, hi)));

    assertTiles(chunks, Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  // The other schedules would need billions of chunks.
  @ParameterizedTest
  @ValueSource(strings = {"static", "guided", "affinity", "semi-static"})
  void tilesASpanTooWideForALong(String name) {
    Schedule schedule = Schedule.parse(name);
    for (Parallel limited : List.of(parallel, parallel, parallel.withMaxWorkers(1))) {
      PerWorker<List<Span>> chunks = PerWorker.of(ArrayList::new);

      limited.forEachLongChunk(
          Long.MIN_VALUE, Long.MAX_VALUE, schedule, (lo, hi) -> chunks.get().add(new Span(lo, hi)));

      assertTiles(chunks, Long.MIN_VALUE, Long.MAX_VALUE);
    }
  }

  @Test
  @SuppressWarnings("JdkObsolete") // The list whose get() takes linear time.
  void visitsAnyListByElementAndByChunk() {
    List<Integer> numbers = IntStream.range(0, 500_000).boxed().toList();
    for (List<Integer> list : List.of(numbers, new LinkedList<>(numbers))) {
      AtomicIntegerArray visits = new AtomicIntegerArray(list.size());

      parallel.forEach(list, visits::incrementAndGet);
      parallel.forEachChunk(
          list, Schedule.guided(5), chunk -> chunk.forEach(visits::incrementAndGet));

      assertThat(IntStream.range(0, list.size()).filter(i -> visits.get(i) != 2)).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("schedules")
  void costlyIterationsUseEveryWorker(Schedule schedule) {
    int iterations = schedule.toString().endsWith("2147483647") ? 0 : 64;
    CountDownLatch all = new CountDownLatch(WORKERS);
    PerWorker<Object> threads = PerWorker.of(Object::new);

    parallel.forEach(
        0,
        iterations,
        schedule,
        i -> {
          threads.get();
          Waits.meet(all);
        });

    assertThat(threads.all()).hasSize(Math.min(iterations, WORKERS));
  }

  @Test
  void refusesABackwardRange() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parallel.forEach(5, 4, i -> {}))
        .withMessage("from: 5 (expected at most to, which is 4)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parallel.reduce(5, 4, (lo, hi) -> 0, Integer::sum));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                parallel.forEachLong(
                    1L << 40, (1L << 40) + 1, Schedule.longestFirst(i -> 1), i -> {}));
  }
}
