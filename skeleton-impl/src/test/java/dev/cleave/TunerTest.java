package dev.cleave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class TunerTest {
  private final AtomicLong clock = new AtomicLong();
  private final List<Integer> trials = new ArrayList<>();

  /** Tunes a curve that is lowest at 700, on a machine that is slow at first and noisy after. */
  private Tuning tune(long budget) {
    SplittableRandom random = new SplittableRandom(1);
    ThresholdSearch.Trial trial =
        (threshold, limit) -> {
          double cost = 1000 + 200 * (700.0 / threshold + threshold / 700.0);
          double disturbance =
              trials.size() < 5 ? 0.5 + trials.size() : random.nextInt(5) == 0 ? 2 : 1;
          long nanos = Math.min((long) (cost * disturbance), limit);
          trials.add(threshold);
          clock.addAndGet(nanos);
          return nanos;
        };
    return new ThresholdSearch(trial, clock::get)
        .run(1, Integer.MAX_VALUE, threshold -> threshold >= 100_000, budget);
  }

  @Test
  void findsTheBestAndTheRangeWithinItsBudget() {
    Tuning tuning = tune(1_000_000);

    assertThat(tuning.best()).isBetween(600, 800);
    assertThat(tuning.lowestGood()).isEqualTo(512);
    assertThat(tuning.highestGood()).isEqualTo(1024);
    assertThat(tuning.curve().firstKey()).isEqualTo(1);
    assertThat(tuning.curve().lastKey()).isEqualTo(131_072);
    assertThat(clock.get()).isBetween(1_000_000L, 1_010_000L);
    for (int i = 1; i < trials.size(); i++) {
      assertThat(trials.get(i)).as("trials are interleaved").isNotEqualTo(trials.get(i - 1));
    }
  }

  @Test
  void answersAfterOneTrialIfThatSpentTheBudget() {
    assertThat(tune(1).curve()).containsOnlyKeys(trials).hasSize(1);
  }

  @Test
  void saysThatItDoesNotKnowWhenTheBudgetLeftThresholdsUntried() {
    assertThat(tune(5000).toString()).contains("is not known", "of 18 thresholds tried");
    assertThat(tune(1_000_000).doubt()).isEmpty();
  }

  @Test
  void saysThatItDoesNotKnowWhenTheThresholdIsADepth() {
    Tuner<Long> byDepth =
        Tuner.of(
            depth ->
                Recursion.ofLongs(n -> n + 1, n -> n + 1, n -> n >= Math.min(depth, 8))
                    .foldLong(n -> 1, Long::sum),
            () -> 0L);
    assertThat(byDepth.tune(Duration.ofMillis(100)).doubt().orElseThrow())
        .contains("If it is a depth");
  }

  private static Skeleton<Integer, Integer> halving(int threshold) {
    return Skeleton.<Integer, Integer>builder()
        .divide(n -> List.of(n / 2, n - n / 2))
        .combine(r -> r.get(0) + r.get(1))
        .base(n -> 1000 / n)
        .threshold(n -> n <= threshold)
        .build();
  }

  @Test
  void timesARealSkeletonBetweenItsBounds() {
    Tuning tuning =
        Tuner.of(TunerTest::halving, () -> 5000)
            .on(Engine.sequential())
            .between(3, 20)
            .tune(Duration.ofMillis(200));

    assertThat(tuning.curve()).containsKey(tuning.best());
    assertThat(tuning.curve().keySet()).allMatch(threshold -> threshold >= 3 && threshold <= 20);
  }

  @Test
  void passesOnAFailureAndRefusesAnEmptyBudget() {
    assertThatThrownBy(() -> Tuner.of(TunerTest::halving, () -> 0).tune(Duration.ofSeconds(1)))
        .isInstanceOf(ArithmeticException.class);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tuner.of(TunerTest::halving, () -> 1).tune(Duration.ZERO));
  }
}
