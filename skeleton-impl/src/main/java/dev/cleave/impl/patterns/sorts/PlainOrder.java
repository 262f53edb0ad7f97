package dev.cleave.impl.patterns.sorts;

import dev.cleave.impl.job.JobState;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The class that is copied for each hot comparator. It must have no lambdas or nested classes. */
final class PlainOrder<T extends @Nullable Object> extends Order<T> {
  private final Comparator<? super T> user;
  private final JobState job;

  @SuppressWarnings("NullAway") // This one only makes others.
  PlainOrder() {
    this(null, null);
  }

  private PlainOrder(Comparator<? super T> user, JobState job) {
    this.user = user;
    this.job = job;
  }

  @Override
  <U extends @Nullable Object> Order<U> of(Comparator<? super U> user, JobState job) {
    return new PlainOrder<U>(user, job);
  }

  @Override
  public int compare(T first, T second) {
    job.throwIfStopped();
    return user.compare(first, second);
  }

  @Override
  int merge(T[] left, int l, T[] right, int r, T[] target, int out, int steps) {
    Comparator<? super T> order = user;
    JobState state = job;
    int start = l;
    for (int i = out; i < out + steps; i++) {
      T first = left[l];
      T second = right[r];
      state.throwIfStopped();
      if (order.compare(first, second) > 0) {
        target[i] = second;
        r++;
      } else {
        target[i] = first;
        l++;
      }
    }
    return l - start;
  }
}
