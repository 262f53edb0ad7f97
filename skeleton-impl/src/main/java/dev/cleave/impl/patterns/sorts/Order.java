package dev.cleave.impl.patterns.sorts;

import dev.cleave.impl.job.JobState;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A user's comparator for one sort. It throws once the job is stopped, so that a slow comparator is
 * not called thousands of times more.
 */
abstract class Order<T extends @Nullable Object> implements Comparator<T> {
  /** Returns another of this class. */
  abstract <U extends @Nullable Object> Order<U> of(Comparator<? super U> user, JobState job);

  /** Merges {@code steps} values stably, and returns how many of them came from the left. */
  abstract int merge(T[] left, int l, T[] right, int r, T[] target, int out, int steps);
}
