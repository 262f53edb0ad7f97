package dev.cleave;

import java.time.Duration;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a {@link Tuner} found. Immutable. {@link #toString()} draws the curve as text. */
public final class Tuning {
  private static final double NEAR = 1.05;
  private static final int BAR = 40;

  private final NavigableMap<Integer, Duration> curve;
  private final int best;

  private final @Nullable String doubt;

  Tuning(SortedMap<Integer, Duration> curve, int best, @Nullable String doubt) {
    this.doubt = doubt;
    this.curve = Collections.unmodifiableNavigableMap(new TreeMap<>(curve));
    this.best = best;
  }

  /** Returns why the tuner does not know the best threshold, if it does not. Look at this first. */
  public Optional<String> doubt() {
    return Optional.ofNullable(doubt);
  }

  /** Returns the fastest threshold that was tried. With a {@link #doubt}, it may be far off. */
  public int best() {
    return best;
  }

  /** Returns the least threshold that was tried and is within 5% of the best's time. */
  public int lowestGood() {
    return firstGood(curve);
  }

  /** Returns the greatest threshold that was tried and is within 5% of the best's time. */
  public int highestGood() {
    return firstGood(curve.descendingMap());
  }

  /**
   * Returns each threshold's time. One that was cut short, at several times the best, has the time
   * at which it was.
   */
  public SortedMap<Integer, Duration> curve() {
    return curve;
  }

  private int firstGood(Map<Integer, Duration> points) {
    return points.keySet().stream()
        .filter(threshold -> slowdown(threshold) <= NEAR)
        .findFirst()
        .orElse(best);
  }

  private double slowdown(int threshold) {
    return (double) nanos(threshold) / (double) nanos(best);
  }

  private long nanos(int threshold) {
    return Math.max(curve.getOrDefault(threshold, Duration.ZERO).toNanos(), 1);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(" threshold          ms  vs best\n");
    double slowest = curve.keySet().stream().mapToDouble(this::slowdown).max().orElse(1);
    for (int threshold : curve.keySet()) {
      String bar = "#".repeat((int) Math.ceil(BAR * slowdown(threshold) / slowest));
      text.append(
          String.format(
              Locale.ROOT,
              "%10d %11.3f %7.2fx  %s\n",
              threshold,
              (double) nanos(threshold) / 1e6,
              slowdown(threshold),
              bar));
    }
    if (doubt != null) {
      return text + "the best threshold is not known: " + doubt + "\n";
    }
    return text
        + "best threshold "
        + best
        + "; within 5% of it from "
        + lowestGood()
        + " to "
        + highestGood()
        + "\n";
  }
}
