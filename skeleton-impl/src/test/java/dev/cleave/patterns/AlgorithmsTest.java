package dev.cleave.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cleave.DeadlineException;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.WorkerPool;
import java.nio.CharBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlgorithmsTest {
  @AutoClose
  private final WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(8).build());

  private final Parallel parallel = Parallel.on(pool);
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void reduceMergesInOrderOverAnyRange() {
    assertThat(parallel.reduce(3, 1003, (lo, hi) -> "x".repeat(hi - lo - 1) + ";", String::concat))
        .hasSize(1000);
    assertThat(parallel.reduce(-2, 3, (lo, hi) -> "" + lo, String::concat)).isEqualTo("-2-1012");
    assertThat(parallel.reduce(7, 7, (lo, hi) -> lo + " to " + hi, String::concat))
        .isEqualTo("7 to 7");
    assertThat(
            parallel.<Long>reduce(
                Integer.MIN_VALUE, Integer.MAX_VALUE, (lo, hi) -> (long) hi - lo, Long::sum))
        .isEqualTo((1L << 32) - 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4095, 4096, 4097, 8193, 100_000})
  void reduceAndScanEqualTheirSerialForms(int size) {
    long[] longs = random.longs(size).toArray();
    long[] prefixes = longs.clone();
    Arrays.parallelPrefix(prefixes, Long::sum);
    // Intervals join only with their neighbours, in order.
    int[][] intervals =
        IntStream.range(0, size).mapToObj(i -> new int[] {i, i + 1}).toArray(int[][]::new);
    String[] letters =
        IntStream.range(0, Math.min(size, 5000)).mapToObj(Integer::toString).toArray(String[]::new);

    assertThat(parallel.reduce(longs, 0, Long::sum)).isEqualTo(Arrays.stream(longs).sum());
    assertThat(parallel.reduce(letters, "", String::concat)).isEqualTo(String.join("", letters));
    parallel.scan(longs, Long::sum);
    parallel.scan(intervals, (a, b) -> a[1] == b[0] ? new int[] {a[0], b[1]} : null);

    assertThat(longs).isEqualTo(prefixes);
    assertThat(
            IntStream.range(0, size).filter(i -> intervals[i][0] != 0 || intervals[i][1] != i + 1))
        .isEmpty();
  }

  @Test
  void floatingPointResultsHaveTheSameBitsOnAnyNumberOfWorkers() {
    double[] values = random.doubles(300_000).map(x -> Math.pow(x - 0.5, -3)).toArray();
    double[] first = values.clone();
    parallel.withMaxWorkers(1).scan(first, Double::sum);
    double sum = parallel.withMaxWorkers(1).reduce(values, 0, Double::sum);

    assertThat(first[values.length - 1] / sum).isBetween(0.999999, 1.000001);
    for (int workers : new int[] {2, 3, 8, 8}) {
      double[] scanned = values.clone();
      parallel.withMaxWorkers(workers).scan(scanned, Double::sum);
      assertThat(scanned).isEqualTo(first);
      assertThat(parallel.withMaxWorkers(workers).reduce(values, 0, Double::sum)).isEqualTo(sum);
    }
  }

  static Stream<Named<IntToLongFunction>> inputs() {
    SplittableRandom random = new SplittableRandom(2);
    long[] few = random.longs(12).toArray();
    return Stream.of(
        Named.of("random", i -> random.nextLong()),
        Named.of("sorted", i -> i),
        Named.of("sorted but for one", i -> i == 300_000 ? 0 : i),
        Named.of("reversed", i -> -i / 3),
        Named.of("all equal", i -> -7),
        Named.of("few values", i -> few[random.nextInt(few.length)]),
        Named.of("few, and one apart", i -> i == 590_000 ? few[0] ^ 1 : few[i % few.length]),
        Named.of("one value to a half", i -> i % 2 == 0 ? 1 << 30 : i < 300_000 ? 0 : 1),
        Named.of("narrow", i -> random.nextInt(-3000, 3000)),
        Named.of("20 bits", i -> random.nextInt(1 << 20)),
        Named.of("26 bits", i -> random.nextInt(1 << 26)),
        Named.of("skewed", i -> random.nextLong() >> random.nextInt(64)),
        Named.of(
            "extremes",
            i ->
                List.of(Long.MIN_VALUE, Long.MAX_VALUE, 1L << 31, (1L << 31) - 1)
                    .get(random.nextInt(4))));
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void sortsPrimitivesAsTheJdkDoes(IntToLongFunction input) {
    for (int size : new int[] {0, 1, 1000, 16_385, 600_000}) {
      long[] longs = IntStream.range(0, size).mapToLong(input).toArray();
      int[] ints = Arrays.stream(longs).mapToInt(x -> (int) x).toArray();
      long[] sortedLongs = Arrays.stream(longs).sorted().toArray();
      int[] sortedInts = Arrays.stream(ints).sorted().toArray();

      parallel.sort(longs);
      parallel.sort(ints);

      assertThat(Arrays.mismatch(longs, sortedLongs)).isEqualTo(-1);
      assertThat(Arrays.mismatch(ints, sortedInts)).isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 200_000})
  void sortsDoublesWithSignedZerosAndEveryNaN(int size) {
    double[] odd = {
      0.0,
      -0.0,
      Double.NaN,
      Double.longBitsToDouble(-1),
      Double.NEGATIVE_INFINITY,
      Double.POSITIVE_INFINITY,
      -Double.MIN_VALUE
    };
    double[] values =
        IntStream.range(0, size)
            .mapToDouble(i -> i % 2 == 0 ? odd[i / 2 % odd.length] : random.nextDouble(-1e9, 1e9))
            .toArray();
    double[] expected = values.clone();
    Arrays.sort(expected);

    parallel.sort(values);

    assertThat(Arrays.mismatch(values, expected)).isEqualTo(-1);
    assertThat(Arrays.stream(values).mapToLong(Double::doubleToRawLongBits).sum())
        .isEqualTo(Arrays.stream(expected).mapToLong(Double::doubleToRawLongBits).sum());
  }

  @Test
  void aSortThatIsStoppedAtAnyPointKeepsItsValues() {
    int[] input = random.ints(400_000).toArray();
    int[] sorted = Arrays.stream(input).sorted().toArray();
    Throwable stop = null;
    for (long nanos = 1000; nanos == 1000 || stop != null; nanos += nanos / 5) {
      int[] values = input.clone();
      Parallel hurried = parallel.withTimeout(Duration.ofNanos(nanos));

      stop = catchThrowable(() -> hurried.sort(values));

      if (stop != null) {
        assertThat(stop).isInstanceOf(DeadlineException.class);
        parallel.sort(values);
      }
      assertThat(Arrays.mismatch(values, sorted)).isEqualTo(-1);
    }
  }

  private record Card(int rank, int dealt) {}

  private Card[] cards(int count, int ranks) {
    return IntStream.range(0, count)
        .mapToObj(i -> new Card(random.nextInt(ranks), i))
        .toArray(Card[]::new);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4096, 4097, 12_288, 65_536, 300_001})
  void sortsObjectsStably(int size) {
    for (int ranks : new int[] {1, 5, 100_000}) {
      Card[] cards = cards(size, ranks);
      Card[] expected = cards.clone();
      Arrays.sort(expected, Comparator.comparingInt(Card::rank));

      parallel.sort(cards, Comparator.comparingInt(Card::rank));

      assertThat(Arrays.mismatch(cards, expected)).isEqualTo(-1);
    }
  }

  @Test
  void sortsNullsAndMixedClassesInAnArrayOfAnInterface() {
    CharSequence[] texts = new CharSequence[100_000];
    Arrays.setAll(texts, i -> i % 7 == 0 ? null : i % 2 == 0 ? "" + i : CharBuffer.wrap("" + i));
    Comparator<CharSequence> order = Comparator.nullsLast(CharSequence::compare);
    CharSequence[] expected = texts.clone();
    Arrays.sort(expected, order);

    parallel.sort(texts, order);

    assertThat(Arrays.mismatch(texts, expected)).isEqualTo(-1);
  }

  @Test
  void anInconsistentOrderLosesNoElement() {
    Card[] cards = cards(300_001, 100_000);

    // Cards dealt far apart, which first meet in a merge, are ordered by a coin.
    parallel.sort(
        cards,
        (a, b) ->
            a.dealt() / 4096 == b.dealt() / 4096
                ? a.rank() - b.rank()
                : Integer.bitCount(a.rank() ^ b.rank()) % 2 * 2 - 1);

    assertThat(Arrays.stream(cards).mapToInt(Card::dealt).distinct().count()).isEqualTo(300_001);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 500_000, 1_500_000})
  void aComparatorThatThrowsLeavesTheArrayAsItWas(int comparisons) {
    Card[] cards = cards(100_000, 100_000);
    Card[] before = cards.clone();
    AtomicInteger left = new AtomicInteger(comparisons);

    assertThatThrownBy(
            () -> parallel.sort(cards, (a, b) -> a.rank() - b.rank() + 0 / left.decrementAndGet()))
        .isInstanceOf(ArithmeticException.class);

    assertThat(Arrays.mismatch(cards, before)).isEqualTo(-1);
  }
}
