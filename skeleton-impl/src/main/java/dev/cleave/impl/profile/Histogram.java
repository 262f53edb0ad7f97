package dev.cleave.impl.profile;

/** Counts times in eight buckets to each doubling. */
final class Histogram {
  private static final int STEP_BITS = 3;

  private final long[] counts = new long[Long.SIZE << STEP_BITS];
  private long total;
  private long greatest;

  /** Counts {@code nanos} as many times as {@code weight} says. */
  void add(long nanos, int weight) {
    int dropped = Math.max(Long.SIZE - Long.numberOfLeadingZeros(nanos) - STEP_BITS - 1, 0);
    counts[(dropped << STEP_BITS) + (int) (nanos >> dropped)] += weight;
    total += weight;
    greatest = Math.max(greatest, nanos);
  }

  void addAll(Histogram other) {
    for (int i = 0; i < counts.length; i++) {
      counts[i] += other.counts[i];
    }
    total += other.total;
    greatest = Math.max(greatest, other.greatest);
  }

  /** Returns the end of the bucket in which the running count reaches a fraction of the whole. */
  long quantile(double fraction) {
    long wanted = Math.max(1, (long) Math.ceil(fraction * (double) total));
    for (int i = 0; i < counts.length; i++) {
      wanted -= counts[i];
      if (wanted <= 0) {
        int dropped = Math.max((i >> STEP_BITS) - 1, 0);
        return Math.min(((i - (dropped << STEP_BITS) + 1L) << dropped) - 1, greatest);
      }
    }
    return 0;
  }
}
