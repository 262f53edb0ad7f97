package dev.cleave.impl.patterns.loops;

import dev.cleave.impl.job.JobState;
import org.jspecify.annotations.Nullable;

/**
 * The loops of a reduce and a scan over one type of array. A template makes the class for each
 * type, and a hot operator gets a copy of that. Each loop throws soon after its job is stopped.
 *
 * @param <A> the array
 * @param <V> a value, boxed
 * @param <O> the operator
 */
interface ArrayLoops<A, V extends @Nullable Object, O> {
  int length(A values);

  V apply(O op, V left, V right);

  V fold(A values, int from, int to, V identity, O op, JobState job);

  /** Folds {@code values[carry]} into each value of a range, or each value's predecessor if -1. */
  void prefix(A values, int from, int to, int carry, O op, JobState job);
}
