package dev.cleave.bench.lab;

import com.google.common.math.Quantiles;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A figure and how far to trust it.
 *
 * @param noise a fraction of the value, either way
 */
public record Estimate(double value, double noise) {
  /** The noise from which a ratio is not shown. bench.js has the same limit. */
  private static final double TOO_NOISY = 0.5;

  /** Returns the median, with half the distance from the 10th to the 90th percentile as noise. */
  static Estimate of(List<Double> readings) {
    Map<Integer, Double> at = Quantiles.percentiles().indexes(10, 90).compute(readings);
    double median = Quantiles.median().compute(readings);
    double spread = at.values().stream().reduce((a, b) -> Math.abs(a - b)).orElseThrow();
    return new Estimate(median, spread / 2 / median);
  }

  /** Returns the quotient of figures that were read by turns, from the quotient of each pair. */
  static Estimate ofPairs(List<Double> dividends, List<Double> divisors) {
    return of(
        IntStream.range(0, dividends.size())
            .mapToObj(turn -> dividends.get(turn) / divisors.get(turn))
            .toList());
  }

  /** Returns the quotient of two independent figures. */
  public Estimate over(Estimate divisor) {
    return new Estimate(value / divisor.value, Math.hypot(noise, divisor.noise));
  }

  /** Returns this with an independent error besides, as a fraction of the value. */
  Estimate plusNoise(double more) {
    return new Estimate(value, Math.hypot(noise, more));
  }

  /** Returns whether the readings were so far apart that the value would mislead. */
  public boolean isTooNoisy() {
    return !(noise < TOO_NOISY);
  }

  /** Returns whether the two differ by more than their noise. */
  public boolean differsFrom(Estimate other) {
    return Math.abs(value - other.value) > Math.hypot(value * noise, other.value * other.noise);
  }
}
