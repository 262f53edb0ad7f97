package dev.cleave.impl.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.impl.profile.Recording.Run;
import dev.cleave.testing.Skeletons;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class ProfilerTest {
  private static final Run CALM = run(130, 138_000);

  @Test
  void dropsRunThatWasPausedInsideLambda() {
    Run paused = run(3_000, 137_000);
    assertThat(Profiler.calmer(CALM, paused)).isSameAs(CALM);
    assertThat(Profiler.calmer(paused, CALM)).isSameAs(CALM);
  }

  @Test
  void dropsRunThatWasPausedBetweenLambdas() {
    Run paused = run(125, 206_000);
    assertThat(Profiler.calmer(CALM, paused)).isSameAs(CALM);
    assertThat(Profiler.calmer(paused, CALM)).isSameAs(CALM);
  }

  private static Run run(long span, long elapsed) {
    return new Run(
        Subtree.lump("", 1000, 260_000, span),
        List.of(),
        0,
        elapsed,
        0,
        Advice.of(Skeletons.FIB),
        OptionalDouble.empty());
  }
}
