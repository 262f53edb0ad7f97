package dev.cleave.impl.job;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PaceTest {
  private static void runAt(Pace pace, long nanosEach, int checkpoints) {
    for (int i = 0; i < checkpoints; i++) {
      pace.observe(pace.budget(), pace.budget() / 2, pace.budget() * nanosEach);
    }
  }

  @Test
  void staysEagerUntilALeafHasProvedCheap() {
    Pace pace = new Pace(true, true);
    pace.observe(32, 0, 100);
    assertThat(pace.isEager()).isTrue();

    pace.observe(32, 1, 100);
    assertThat(pace.isEager()).isFalse();
  }

  @Test
  void growsStepByStepToTheTargetTime() {
    Pace pace = new Pace(true, true);
    runAt(pace, 10, 1);
    assertThat(pace.budget()).isEqualTo(4 * Pace.MIN_BUDGET);

    runAt(pace, 10, 10);
    assertThat(pace.budget()).isEqualTo(Pace.TARGET_NANOS / 10);
  }

  @Test
  void collapsesAtOnceWhenLeavesTurnSlow() {
    Pace pace = new Pace(true, true);
    runAt(pace, 10, 10);

    pace.observe(5_000, 2_500, 100_000_000);

    assertThat(pace.isEager()).isTrue();
    assertThat(pace.budget()).isEqualTo(Pace.MIN_BUDGET);
  }

  @Test
  void tellsCoarseProblemsFromFineOnesUnderEitherPolicy() {
    for (Pace pace : new Pace[] {new Pace(true, false), new Pace(false, true)}) {
      assertThat(pace.isCoarse()).isFalse();
      runAt(pace, 10_000, 1);
      assertThat(pace.isCoarse()).isTrue();
      runAt(pace, 1_000, 1);
      assertThat(pace.isCoarse()).isFalse();
    }
  }

  @Test
  void neverRecursesUnderTheEagerPolicy() {
    Pace pace = new Pace(false, true);
    runAt(pace, 1, 10);

    assertThat(pace.isEager()).isTrue();
  }

  @Test
  void isNeverEagerWithoutThieves() {
    Pace pace = new Pace(true, false);
    runAt(pace, 1_000_000, 2);

    assertThat(pace.isEager()).isFalse();
  }
}
