package dev.cleave.samples.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.math.BigIntegerMath;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.Schedule;
import dev.cleave.WorkerPool;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PatternSamplesTest {
  @AutoClose
  private final WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(3).build());

  private final Parallel parallel = Parallel.on(pool);

  static Stream<Schedule> schedules() {
    return Stream.concat(
        Stream.of("auto", "static", "static,4", "dynamic,8", "guided,2", "affinity", "semi-static")
            .map(Schedule::parse),
        Stream.of(Schedule.longestFirst(i -> EpccLoop.N - i)));
  }

  // EPCC's published sums are for 1,000 repetitions, and linear in their number.
  @ParameterizedTest
  @MethodSource("schedules")
  void theEpccLoopsGiveTheirPublishedSums(Schedule schedule) {
    assertThat(sumOfAThousand(EpccLoop.first(), schedule))
        .isCloseTo(-343021.474766, withinPercentage(1e-7));
    assertThat(sumOfAThousand(EpccLoop.second(), schedule))
        .isCloseTo(-25242644.603147, withinPercentage(1e-7));
  }

  private double sumOfAThousand(EpccLoop loop, Schedule schedule) {
    IntStream.range(0, 4).forEach(repetition -> loop.run(parallel, schedule));
    return loop.sum() * 250;
  }

  @Test
  void histogram() {
    byte[] bytes = new byte[256 * 5000];
    IntStream.range(0, bytes.length).forEach(i -> bytes[i] = (byte) i);

    assertThat(Histogram.of(parallel, bytes)).hasSize(256).containsOnly(5000);
  }

  @Test
  void gini() {
    int n = 100_000;

    assertThat(Gini.of(parallel, IntStream.range(0, n).mapToDouble(i -> n - i).toArray()))
        .isCloseTo((n - 1) / (3.0 * n), within(1e-12));
  }

  @Test
  void spawnFibonacci() {
    assertThat(SpawnFibonacci.fib(parallel, 27)).isEqualTo(196_418);
  }

  @Test
  void reachable() {
    assertThat(Reachable.from(parallel, 0, v -> List.of((v + 6) % 30_000, (v + 9) % 30_000)))
        .hasSize(10_000)
        .allMatch(v -> v % 3 == 0);
  }

  @Test
  void parallelGzip() throws IOException {
    byte[] input = new byte[100_000];
    new Random(1).nextBytes(input);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();

    ParallelGzip.compress(
        parallel,
        IntStream.range(0, 100)
            .mapToObj(i -> Arrays.copyOfRange(input, 1000 * i, 1000 * i + 1000))
            .iterator(),
        packed::writeBytes);

    assertThat(new GZIPInputStream(new ByteArrayInputStream(packed.toByteArray())).readAllBytes())
        .isEqualTo(input);
  }

  @Test
  void wordCount() {
    assertThat(
            WordCount.of(parallel, Collections.nCopies(5000, "Split, and split again.").iterator()))
        .containsOnly(entry("split", 10_000), entry("and", 5000), entry("again", 5000));
  }

  @Test
  void latticePaths() {
    assertThat(LatticePaths.count(parallel, 100)).isEqualTo(BigIntegerMath.binomial(200, 100));
  }

  @Test
  void heatRod() {
    double[] rod = new double[41];
    rod[20] = 1;

    double[] after = HeatRod.after(parallel, rod, 9);

    // Away from the ends, each step is two rows of Pascal's triangle.
    for (int k = 0; k <= 18; k++) {
      assertThat(after[11 + k]).isEqualTo(BigIntegerMath.binomial(18, k).doubleValue() / (1 << 18));
    }
  }
}
