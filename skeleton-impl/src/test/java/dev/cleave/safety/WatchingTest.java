package dev.cleave.safety;

import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.PoolStats;
import dev.cleave.StealPolicy;
import dev.cleave.WorkerPool;
import dev.cleave.impl.pool.TestPools;
import dev.cleave.testing.Configs;
import dev.cleave.testing.FakeClock;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Waits;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WatchingTest {
  @AutoClose
  private final WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(2).build());

  static List<PoolConfig> configs() {
    return Configs.every(2).stream()
        .filter(config -> config.stealing() == StealPolicy.RANDOM)
        .toList();
  }

  /** Two leaves that wait for each other, and so need exactly one steal. */
  private static DivideAndConquer<?, Long> oneSteal() {
    CountDownLatch both = new CountDownLatch(2);
    return leaves(
        2,
        leaf -> {
          Waits.meet(both);
          return 1L;
        });
  }

  @ParameterizedTest
  @MethodSource("configs")
  void aListenerHearsOfEachSteal(PoolConfig config) {
    List<List<Integer>> steals = new CopyOnWriteArrayList<>();
    try (WorkerPool own = WorkerPool.create(config)) {
      oneSteal()
          .on(own)
          .onSteal((thief, victim, depth) -> steals.add(List.of(thief, victim, depth)))
          .compute();
    }

    assertThat(steals).containsExactly(List.of(1, 0, 1));
  }

  @ParameterizedTest
  @MethodSource("configs")
  void progressFollowsTheLeavesAtABoundedRateAndEndsAtOne(PoolConfig config) {
    List<Double> estimates = new CopyOnWriteArrayList<>();
    AtomicInteger done = new AtomicInteger();
    FakeClock clock = new FakeClock();
    DivideAndConquer<?, Long> job =
        leaves(
            64,
            leaf -> {
              if (leaf % 8 == 0) {
                clock.tick(Duration.ofMillis(80));
              }
              return (long) done.incrementAndGet();
            });
    job.onProgress(
        estimate -> {
          assertThat(estimate).isLessThanOrEqualTo(done.get() / 64.0);
          estimates.add(estimate);
        });
    try (WorkerPool own = TestPools.withClock(config, clock)) {
      job.on(own).compute();
    }

    assertThat(estimates)
        .isSorted()
        .containsOnlyOnce(1.0)
        .anyMatch(estimate -> estimate > 0 && estimate < 1);
    assertThat(estimates).hasSizeLessThanOrEqualTo(1 + 640 / 100);
  }

  @Test
  void aStolenLeafCountsForItsShareWhileItsSiblingStillRuns() {
    FakeClock clock = new FakeClock();
    CountDownLatch reported = new CountDownLatch(1);
    List<Double> estimates = new CopyOnWriteArrayList<>();
    DivideAndConquer<?, Long> job =
        leaves(
            64,
            leaf -> {
              if (leaf == 0) {
                clock.tick(Duration.ofMillis(1)); // Past tiny, whatever this skeleton's history.
                Waits.await(reported);
              } else if (leaf == 32) {
                clock.tick(Duration.ofMillis(110)); // A report is due, which this thread makes.
              }
              return 1L;
            });

    try (WorkerPool timed = TestPools.withClock(pool.config(), clock)) {
      job.on(timed)
          .onProgress(
              estimate -> {
                estimates.add(estimate);
                reported.countDown();
              })
          .compute();
    }

    assertThat(estimates.get(0)).isLessThanOrEqualTo(0.5);
    assertThat(estimates.get(0) * 64).isEqualTo(Math.rint(estimates.get(0) * 64));
  }

  @Test
  void aListenerThatThrowsFailsTheJob() {
    RuntimeException failure = new RuntimeException();

    assertThatThrownBy(
            fib(5)
                    .onProgress(
                        estimate -> {
                          throw failure;
                        })
                ::compute)
        .isSameAs(failure);
  }

  @Test
  void thePoolCountsItsJobs() {
    oneSteal().on(pool).compute();
    assertThatThrownBy(leaves(1, leaf -> 1 / leaf).on(pool)::compute)
        .isInstanceOf(ArithmeticException.class);
    assertThat(pool.stats())
        .extracting(PoolStats::tasks, PoolStats::steals)
        .containsExactly(4L, 1L);
    DivideAndConquer<?, Long> endless = leaves(Skeletons.ENDLESS, leaf -> 1L).on(pool);
    endless.computeAsync();
    Waits.until("both threads are busy", () -> pool.stats().busyThreads() == 2);
    Waits.until(
        "the running job counts", () -> pool.stats().tasks() > 4 && pool.stats().steals() > 1);

    PoolStats stats = pool.stats();
    endless.cancel();

    assertThat(stats)
        .extracting(
            PoolStats::runningJobs,
            PoolStats::completedJobs,
            PoolStats::failedJobs,
            PoolStats::threads)
        .containsExactly(1, 1L, 1L, 2);
  }

  @Test
  void flightRecorderGetsJobsAndSteals(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("run.jfr");
    try (Recording recording = new Recording()) {
      recording.start();
      oneSteal().on(pool).compute();
      recording.dump(file);
    }

    List<RecordedEvent> events = RecordingFile.readAllEvents(file);
    RecordedEvent job = only(events, "dev.cleave.Job");
    RecordedEvent steal = only(events, "dev.cleave.Steal");
    assertThat(job.getBoolean("succeeded")).isTrue();
    assertThat(job.getLong("leaves")).isEqualTo(2);
    assertThat(steal.getLong("job")).isEqualTo(job.getLong("job"));
    assertThat(steal.getInt("thief")).isEqualTo(1);
  }

  private static RecordedEvent only(List<RecordedEvent> events, String name) {
    List<RecordedEvent> named =
        events.stream().filter(event -> event.getEventType().getName().equals(name)).toList();
    assertThat(named).hasSize(1);
    return named.get(0);
  }
}
