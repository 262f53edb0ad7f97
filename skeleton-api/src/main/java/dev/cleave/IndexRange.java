package dev.cleave;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;

/**
 * The indices from {@code from} up to, but not including, {@code to}.
 *
 * @param from the first index
 * @param to the index after the last
 */
public record IndexRange(int from, int to) implements Serializable {
  /**
   * Creates the range, which may be empty.
   *
   * @throws IllegalArgumentException if {@code from > to}
   */
  public IndexRange {
    checkArgument(from <= to, "from: %s (expected at most to, which is %s)", from, to);
  }
}
