package dev.cleave.bench.cli;

import dev.cleave.bench.workload.Sample;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

final class ThresholdOption {
  @Option(
      names = "--threshold",
      paramLabel = "N",
      description = "the largest problem that is not divided")
  private @Nullable Integer threshold;

  boolean isGiven() {
    return threshold != null;
  }

  /** Returns the threshold to use. It is 0 for a sample that has none. */
  int of(Sample sample) {
    return sample.threshold(threshold);
  }
}
