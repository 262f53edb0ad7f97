package dev.cleave.impl.profile;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import dev.cleave.Profile;
import dev.cleave.impl.kernel.Lambda;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The figures of one recorded run, from which its findings and reports are made. */
abstract class Figures implements Profile {
  static final int MAX_CORES = 256;

  final Recording.Run run;
  final Histogram leafTimes = new Histogram();
  final List<List<Timeline.Interval>> timelines = new ArrayList<>();

  private record Times(Duration busy, Duration idle, long tasks, long steals)
      implements WorkerTimes {}

  private record Speedups(double atLeast, double simulated, double atMost) implements Prediction {}

  Figures(Recording.Run run) {
    this.run = run;
    for (Recorder worker : run.workers()) {
      leafTimes.addAll(worker.leafTimes);
      timelines.add(worker.timeline.intervals());
    }
  }

  @Override
  public Duration work() {
    return Duration.ofNanos(run.tree().work());
  }

  @Override
  public Duration span() {
    return Duration.ofNanos(run.tree().span());
  }

  @Override
  public double parallelism() {
    return speedUp((double) run.tree().span());
  }

  private double speedUp(double nanos) {
    return nanos > 0 ? (double) run.tree().work() / nanos : 1;
  }

  @Override
  public Map<String, Duration> timeByLambda() {
    ImmutableMap.Builder<String, Duration> times = ImmutableMap.builder();
    for (Lambda lambda : List.of(Lambda.THRESHOLD, Lambda.DIVIDE, Lambda.BASE, Lambda.COMBINE)) {
      times.put(lambda.toString(), Duration.ofNanos(run.total(worker -> worker.nanosIn(lambda))));
    }
    return times.buildOrThrow();
  }

  @Override
  public List<Long> nodesByDepth() {
    List<Long> nodes = new ArrayList<>();
    for (int depth = 0; depth <= Recorder.MAX_DEPTH; depth++) {
      long count = 0;
      for (Recorder worker : run.workers()) {
        count += worker.nodesByDepth[depth];
      }
      if (count > 0) {
        nodes.add(count);
      }
    }
    return List.copyOf(nodes);
  }

  /** Returns the depth of the deepest node, which may be beyond {@link #nodesByDepth}. */
  int depth() {
    return (int) run.greatest(worker -> worker.deepest);
  }

  long leaves() {
    return run.total(worker -> worker.leaves);
  }

  @Override
  public Duration leafTime(double fraction) {
    checkArgument(fraction >= 0 && fraction <= 1, "fraction: %s (expected 0 to 1)", fraction);
    return Duration.ofNanos(leafTimes.quantile(fraction));
  }

  @Override
  public boolean areLeavesTooShortToTime() {
    return leaves() > 0 && leafTimes.quantile(0.5) < 2 * run.timerCost();
  }

  @Override
  public List<WorkerTimes> workers() {
    List<WorkerTimes> workers = new ArrayList<>();
    for (Recorder worker : run.workers()) {
      long busy = worker.timeline.busyNanos();
      workers.add(
          new Times(
              Duration.ofNanos(busy),
              Duration.ofNanos(run.elapsed() - busy),
              worker.tasks.getAsLong(),
              worker.steals));
    }
    return List.copyOf(workers);
  }

  @Override
  public Prediction predict(int cores) {
    checkArgument(
        cores >= 1 && cores <= MAX_CORES, "cores: %s (expected 1 to %s)", cores, MAX_CORES);
    Subtree tree = run.tree();
    double atLeast = speedUp((double) (tree.work() - tree.span()) / cores + (double) tree.span());
    return new Speedups(
        atLeast, speedUp((double) Simulation.nanos(tree, cores)), Math.min(cores, parallelism()));
  }
}
