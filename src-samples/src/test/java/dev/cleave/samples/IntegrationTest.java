package dev.cleave.samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cleave.samples.Integration.Integrand;
import dev.cleave.samples.Integration.Interval;
import org.junit.jupiter.api.Test;

class IntegrationTest {
  private static double integral(Integrand f, double from, double to) {
    return Integration.skeleton(f, 1e-8).solve(Interval.of(f, from, to));
  }

  @Test
  void agreesWithCalculus() {
    assertThat(integral(x -> 4 / (1 + x * x), 0, 1)).isCloseTo(Math.PI, within(1e-9));
    assertThat(integral(Math::sqrt, 4, 0)).isCloseTo(-16.0 / 3, within(1e-8));
    assertThat(integral(Math::exp, 2, 2)).isZero();
  }

  @Test
  void isNotFooledByPointsThatLineUp() {
    assertThat(integral(x -> Math.pow(Math.sin(x), 2), 0, 8 * Math.PI))
        .isCloseTo(4 * Math.PI, within(1e-8));
  }

  @Test
  void endsAtAJump() {
    assertThat(integral(x -> x < 1.0 / 3 ? 0 : 3, 0, 1)).isCloseTo(2, within(1e-9));
  }
}
