package dev.cleave.impl.measure;

/**
 * How many pieces of work to do between two looks at the clock. A <em>stride</em> starts at one,
 * and follows the time that the pieces take: it shrinks at once, and grows step by step.
 *
 * @param targetNanos the time that a stride should take
 * @param longest the most pieces in one
 */
public record Strides(long targetNanos, long longest) {
  private static final int GROWTH = 16;

  /** Returns the stride that follows {@code stride}, if {@code pieces} took {@code nanos}. */
  public long after(long stride, long pieces, long nanos) {
    long affordable = CostEstimate.piecesIn(targetNanos, pieces, nanos);
    return Math.max(1, Math.min(affordable, Math.min(GROWTH * stride, longest)));
  }
}
