package dev.cleave;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.time.Duration;

/** What one job did. Immutable. */
public final class RunStats implements Serializable {
  private static final long serialVersionUID = 1;

  private final long leaves;
  private final long divides;
  private final long tasks;
  private final long steals;
  private final Duration elapsed;

  private RunStats(long leaves, long divides, long tasks, long steals, Duration elapsed) {
    this.leaves = leaves;
    this.divides = divides;
    this.tasks = tasks;
    this.steals = steals;
    this.elapsed = requireNonNull(elapsed, "elapsed");
  }

  /** Returns these counts, for an engine to report. */
  public static RunStats of(long leaves, long divides, long tasks, long steals, Duration elapsed) {
    return new RunStats(leaves, divides, tasks, steals, elapsed);
  }

  /** Returns the number of problems solved with {@code base}. */
  public long leaves() {
    return leaves;
  }

  /** Returns the number of problems divided. */
  public long divides() {
    return divides;
  }

  /**
   * Returns the number of problems that the scheduler ran as tasks, the root included. The others
   * ran as plain calls; under {@link SpawnPolicy#EAGER} there are no others.
   */
  public long tasks() {
    return tasks;
  }

  /** Returns how often a worker took a task that another had queued. */
  public long steals() {
    return steals;
  }

  /** Returns the time from the job's start to its end. */
  public Duration elapsed() {
    return elapsed;
  }

  @Override
  public String toString() {
    return String.format(
        "RunStats{leaves=%s, divides=%s, tasks=%s, steals=%s, elapsed=%s}",
        leaves, divides, tasks, steals, elapsed);
  }
}
