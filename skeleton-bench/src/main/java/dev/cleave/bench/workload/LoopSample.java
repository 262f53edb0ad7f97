package dev.cleave.bench.workload;

import dev.cleave.Schedule;
import dev.cleave.bench.io.Names;
import dev.cleave.samples.patterns.EpccLoop;

/** The loop samples that the command line knows. Their size is a number of repetitions. */
public enum LoopSample {
  EPCC1("EPCC's loop 1, whose work falls with the index, SIZE times", -343021.474766),
  EPCC2("EPCC's loop 2, with a few heavy iterations, SIZE times", -25242644.603147);

  /** The repetitions that EPCC's sums are published for. */
  public static final int USUAL_SIZE = 1000;

  private final String summary;
  private final double publishedSum;

  LoopSample(String summary, double publishedSum) {
    this.summary = summary;
    this.publishedSum = publishedSum;
  }

  public String summary() {
    return summary;
  }

  public EpccLoop create() {
    return this == EPCC1 ? EpccLoop.first() : EpccLoop.second();
  }

  public static int repetitions(String size) {
    return Sizes.parse(size, Integer.MAX_VALUE, "an int holds no more");
  }

  /** Returns the schedule of a name, which here may also be longest-first. */
  public Schedule schedule(String text) {
    if (!Names.normalize(text).equals("longest-first")) {
      return Schedule.parse(text);
    }
    return Schedule.longestFirst(
        this == EPCC1 ? i -> EpccLoop.N - i : i -> EpccLoop.isHeavy(i) ? 1 : 0);
  }

  /** Throws {@link IllegalStateException} unless {@code sum} is the published one, scaled. */
  public void check(double sum, long repetitions) {
    double expected = publishedSum * (double) repetitions / USUAL_SIZE;
    if (!(Math.abs(sum - expected) <= 1e-9 * Math.abs(expected))) {
      Workload.expect(expected, sum);
    }
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}
