package dev.cleave.spark;

import dev.cleave.RunStats;
import java.time.Duration;

/** Adds up statistics. */
final class Counts {
  static final RunStats NONE = RunStats.of(0, 0, 0, 0, Duration.ZERO);

  private Counts() {}

  static RunStats plus(RunStats stats, long leaves, long divides, long tasks, long steals) {
    return RunStats.of(
        stats.leaves() + leaves,
        stats.divides() + divides,
        stats.tasks() + tasks,
        stats.steals() + steals,
        stats.elapsed());
  }
}
