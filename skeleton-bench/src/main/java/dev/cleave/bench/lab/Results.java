package dev.cleave.bench.lab;

import dev.cleave.bench.workload.Case;
import java.util.List;

/**
 * The content of results.json. A change to these records is a change of its format.
 *
 * @param complete false if the run was interrupted, or is still going
 */
public record Results(
    int formatVersion,
    Machine machine,
    boolean complete,
    List<Ratio> ratios,
    List<Measurement> measurements,
    List<Plot> plots) {

  public static final int FORMAT_VERSION = 1;

  /** How many times faster one case is than another, and the median time of each. */
  public record Ratio(
      String suite,
      String name,
      Estimate ratio,
      double subjectNanos,
      double baselineNanos,
      boolean oversubscribed) {}

  /** One case's readings, in nanoseconds a run. */
  public record Measurement(
      Case trial, boolean oversubscribed, Estimate nanos, double bytes, List<Double> readings) {}

  /** A plot, ready to draw. */
  public record Plot(
      String suite,
      String title,
      String xLabel,
      BenchmarkPlan.Measure measure,
      BenchmarkPlan.Style style,
      List<Point> points) {}

  /** A point of a plot. */
  public record Point(String series, String x, Estimate y, boolean oversubscribed) {}
}
