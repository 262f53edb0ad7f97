package dev.cleave.impl.job;

import dev.cleave.impl.jit.PerClass;

/**
 * What is remembered of the past jobs of one lambda class. It is only hints, so a lost update does
 * no harm.
 */
public final class JobHistory {
  /** A job this short ends before a sleeping thread could join it. */
  public static final long TINY_NANOS = 30_000;

  private static final int TINY_STREAK = 4;

  private static final PerClass<JobHistory> BY_LAMBDA =
      new PerClass<>() {
        @Override
        protected JobHistory create(Class<?> lambda) {
          return new JobHistory();
        }
      };

  private int tinyJobsInARow;

  private JobHistory() {}

  public static JobHistory of(Class<?> lambda) {
    return BY_LAMBDA.get(lambda);
  }

  /** Returns whether the last few jobs were all too short to be helped. */
  public boolean isUsuallyTiny() {
    return tinyJobsInARow >= TINY_STREAK;
  }

  /** Records how long a job took. In the steady state this writes nothing. */
  public void recordJob(long nanos) {
    int streak = nanos < TINY_NANOS ? Math.min(tinyJobsInARow + 1, TINY_STREAK) : 0;
    if (streak != tinyJobsInARow) {
      tinyJobsInARow = streak;
    }
  }
}
