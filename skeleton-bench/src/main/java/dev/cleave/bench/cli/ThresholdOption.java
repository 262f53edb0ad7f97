package dev.cleave.bench.cli;

import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Workload;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

final class ThresholdOption {
  static final String AUTO = "auto";

  @Option(
      names = "--threshold",
      paramLabel = "N|auto",
      description = "the largest problem that is not divided (default: auto, which learns it)")
  private @Nullable String threshold;

  boolean isGiven() {
    return threshold != null;
  }

  /** Returns a number or {@link Case#AUTO}. It is 0 for a sample that has no threshold. */
  int of(Workload sample) {
    if (threshold == null) {
      return sample.thresholds().isPresent() ? Case.AUTO : 0;
    }
    int least = thresholdsOf(sample).least();
    if (Names.normalize(threshold).equals(AUTO)) {
      return Case.AUTO;
    }
    int number;
    try {
      number = Integer.parseInt(threshold);
    } catch (NumberFormatException e) {
      throw refusal(least + " to " + Integer.MAX_VALUE);
    }
    if (number < least) {
      throw refusal(least + " or more");
    }
    return number;
  }

  /** Returns the thresholds that a sample takes, or refuses one that has none. */
  static Workload.Thresholds thresholdsOf(Workload sample) {
    return sample
        .thresholds()
        .orElseThrow(
            () ->
                new BadInputException(
                    sample + " has no threshold: its tree decides where it ends"));
  }

  private BadInputException refusal(String numbers) {
    return new BadInputException(
        "threshold: " + threshold + " (expected " + numbers + ", or " + AUTO + ")");
  }
}
