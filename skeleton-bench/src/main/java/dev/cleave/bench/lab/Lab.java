package dev.cleave.bench.lab;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import dev.cleave.bench.lab.Forks.Effort;
import dev.cleave.bench.lab.Forks.Readings;
import dev.cleave.bench.lab.Results.Measurement;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Works through a plan, and has results to show after every heat. */
public final class Lab {
  /** Follows a run. */
  public interface Observer {
    /** Called before each fork, counted from 1. */
    void starting(int fork, int forks, Case trial, Duration left);

    /** Called after each heat, with everything measured so far. */
    void measured(Results results);
  }

  /** Measures a heat, and tells {@code starting} of each fork. */
  interface Timer {
    List<Readings> measure(List<Case> heat, Effort effort, Consumer<Case> starting);
  }

  /** How far the same code's time can differ between two JVMs, which one JVM a side cannot show. */
  private static final double BETWEEN_JVMS = 0.14;

  private final BenchmarkPlan plan;
  private final Effort effort;
  private final Machine machine;
  private final Timer timer;
  private final List<List<Case>> heats;
  private final Map<Case, Measurement> measured = new LinkedHashMap<>();
  private final Map<Case, Long> nodes = new HashMap<>();
  private int started;

  public Lab(BenchmarkPlan plan, Effort effort, Machine machine) {
    this(plan, effort, machine, Forks::measure);
  }

  Lab(BenchmarkPlan plan, Effort effort, Machine machine, Timer timer) {
    this.plan = plan;
    this.effort = effort;
    this.machine = machine;
    this.timer = timer;
    heats = Heats.of(plan, effort.width());
  }

  public Results run(Observer observer) {
    List<List<Case>> schedule = flatten(Collections.nCopies(effort.rounds(), heats));
    List<Case> forks = flatten(schedule);
    TimeLeft timeLeft = new TimeLeft(effort);
    for (List<Case> heat : schedule) {
      Stopwatch watch = Stopwatch.createStarted();
      List<Readings> readings =
          timer.measure(
              heat,
              effort,
              trial -> {
                Duration left = timeLeft.of(forks.subList(started, forks.size()));
                observer.starting(++started, forks.size(), trial, left);
              });
      timeLeft.finished(heat, watch.elapsed());
      for (int i = 0; i < heat.size(); i++) {
        record(heat.get(i), readings.get(i));
      }
      observer.measured(results(started == forks.size()));
    }
    return results(true);
  }

  private static <T> List<T> flatten(List<List<T>> lists) {
    return lists.stream().flatMap(List::stream).toList();
  }

  private void record(Case trial, Readings fork) {
    Measurement earlier = measured.get(trial);
    List<Double> all = new ArrayList<>(earlier == null ? List.of() : earlier.readings());
    all.addAll(fork.nanos());
    boolean oversubscribed = Math.max(trial.workers(), trial.callers()) > machine.cores();
    measured.put(
        trial, new Measurement(trial, oversubscribed, Estimate.of(all), fork.bytes(), all));
  }

  private Results results(boolean complete) {
    List<Results.Ratio> ratios = new ArrayList<>();
    for (BenchmarkPlan.Ratio row : plan.ratios) {
      Measurement subject = measured.get(row.subject());
      Measurement baseline = measured.get(row.baseline());
      if (subject != null && baseline != null) {
        ratios.add(
            new Results.Ratio(
                row.suite(),
                row.name(),
                speedUp(subject, baseline),
                subject.nanos().value(),
                baseline.nanos().value(),
                subject.oversubscribed() || baseline.oversubscribed()));
      }
    }
    List<Results.Plot> plots = new ArrayList<>();
    for (BenchmarkPlan.Plot plot : plan.plots.values()) {
      List<Results.Point> points =
          plot.points.stream().flatMap(point -> place(point, plot.measure).stream()).toList();
      if (!points.isEmpty()) {
        plots.add(
            new Results.Plot(
                plot.suite, plot.title, plot.xLabel, plot.measure, plot.style, points));
      }
    }
    return new Results(
        Results.FORMAT_VERSION, machine, complete, ratios, List.copyOf(measured.values()), plots);
  }

  private Optional<Results.Point> place(BenchmarkPlan.Point point, BenchmarkPlan.Measure measure) {
    Measurement subject = measured.get(point.subject());
    Measurement baseline = point.baseline() == null ? subject : measured.get(point.baseline());
    if (subject == null || baseline == null) {
      return Optional.empty();
    }
    Estimate y =
        switch (measure) {
          case TIME -> subject.nanos();
          case SPEED_UP -> speedUp(subject, baseline);
          case BYTES_PER_NODE -> new Estimate(subject.bytes() / nodes(point.subject()), 0);
        };
    return Optional.of(new Results.Point(point.series(), point.x(), y, subject.oversubscribed()));
  }

  private Estimate speedUp(Measurement subject, Measurement baseline) {
    List<Case> both = List.of(subject.trial(), baseline.trial());
    Estimate ratio =
        heats.stream().anyMatch(heat -> heat.containsAll(both))
            ? Estimate.ofPairs(baseline.readings(), subject.readings())
            : baseline.nanos().over(subject.nanos());
    return effort.rounds() == 1 ? ratio.plusNoise(BETWEEN_JVMS) : ratio;
  }

  private long nodes(Case trial) {
    return requireNonNull(nodes.computeIfAbsent(trial.by(Peer.SERIAL), Contestants::nodes));
  }
}
