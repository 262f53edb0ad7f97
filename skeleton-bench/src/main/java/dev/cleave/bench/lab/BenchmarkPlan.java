package dev.cleave.bench.lab;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ratios and plots that a run is to produce, and so the cases that it must measure. */
public final class BenchmarkPlan {
  /** What a plot's vertical axis shows. */
  public enum Measure {
    TIME,
    SPEED_UP,
    BYTES_PER_NODE
  }

  /** How a plot is drawn. */
  public enum Style {
    LINES,
    BARS
  }

  record Ratio(String suite, String name, Case subject, Case baseline) {}

  record Point(String series, String x, Case subject, @Nullable Case baseline) {}

  /** A plot being planned. */
  public final class Plot {
    final String suite = BenchmarkPlan.this.suite;
    final String title;
    final String xLabel;
    final Measure measure;
    final Style style;
    final Set<Point> points = new LinkedHashSet<>();

    private Plot(String title, String xLabel, Measure measure, Style style) {
      this.title = title;
      this.xLabel = xLabel;
      this.measure = measure;
      this.style = style;
    }

    /** Adds a case's time or allocation. */
    @CanIgnoreReturnValue
    public Plot add(String series, Object x, Case subject) {
      cases.add(subject);
      points.add(new Point(series, x.toString(), subject, null));
      return this;
    }

    /** Adds a case's speed-up over {@code baseline}. */
    @CanIgnoreReturnValue
    public Plot add(String series, Object x, Case subject, Case baseline) {
      cases.addAll(List.of(baseline, subject));
      points.add(new Point(series, x.toString(), subject, baseline));
      return this;
    }
  }

  final Set<Case> cases = new LinkedHashSet<>();
  final Set<Ratio> ratios = new LinkedHashSet<>();
  final Map<String, Plot> plots = new LinkedHashMap<>();
  private String suite = "";

  /** Files what follows under {@code name}. */
  public void beginSuite(String name) {
    suite = name;
  }

  /** Adds how many times faster {@code subject} is than {@code baseline}. */
  public void ratio(String name, Case subject, Case baseline) {
    cases.addAll(List.of(baseline, subject));
    ratios.add(new Ratio(suite, name, subject, baseline));
  }

  /** Adds how many times faster {@code subject} is than each of {@code peers}. */
  public void against(String name, Case subject, Peer... peers) {
    for (Peer peer : peers) {
      ratio(name + " vs " + peer.label(), subject, subject.by(peer));
    }
  }

  /** Returns this suite's plot of that title, adding it if need be. */
  public Plot plot(String title, String xLabel, Measure measure, Style style) {
    return plots.computeIfAbsent(suite + title, key -> new Plot(title, xLabel, measure, style));
  }

  public List<Case> cases() {
    return new ArrayList<>(cases);
  }
}
