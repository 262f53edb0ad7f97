package dev.cleave.impl.job;

/**
 * What is remembered of the past jobs of one lambda class. It is only hints, so a lost update does
 * no harm.
 */
final class JobHistory {
  /** A job this short ends before a sleeping thread could join it. */
  static final long TINY_NANOS = 30_000;

  private static final int TINY_STREAK = 4;

  // Indices into the notes.
  private static final int TINY_JOBS = 0;
  private static final int SEEN_OUTSIDE_INITIALIZER = 1;

  // An array, since an object of ours that hung off a class of the JDK would pin our loader.
  private static final ClassValue<int[]> NOTES =
      new ClassValue<>() {
        @Override
        protected int[] computeValue(Class<?> lambda) {
          return new int[2];
        }
      };

  private final int[] notes;

  JobHistory(Class<?> lambda) {
    notes = NOTES.get(lambda);
  }

  /** Returns whether the last few jobs were all too short to be helped. */
  boolean isUsuallyTiny() {
    return notes[TINY_JOBS] >= TINY_STREAK;
  }

  /** Records how long a job took. In the steady state this writes nothing. */
  void recordJob(long nanos) {
    int streak = nanos < TINY_NANOS ? Math.min(notes[TINY_JOBS] + 1, TINY_STREAK) : 0;
    if (streak != notes[TINY_JOBS]) {
      notes[TINY_JOBS] = streak;
    }
  }

  boolean wasSeenOutsideInitializer() {
    return notes[SEEN_OUTSIDE_INITIALIZER] != 0;
  }

  void recordSeenOutsideInitializer() {
    notes[SEEN_OUTSIDE_INITIALIZER] = 1;
  }
}
