package dev.cleave.impl.pool;

import dev.cleave.impl.job.LocalJob;
import java.util.ArrayList;
import java.util.List;

/** A pool's running jobs, in stripes so that callers seldom share a lock. */
final class Registry {
  private static final int STRIPES = 16;

  private final List<Chain<LocalJob<?>>> stripes = new ArrayList<>();
  private volatile boolean closed;

  Registry() {
    for (int i = 0; i < STRIPES; i++) {
      stripes.add(new Chain<>());
    }
  }

  /** One job's place in the registry. */
  static final class Entry {
    private final Chain<LocalJob<?>> stripe;
    private final Chain.Link<LocalJob<?>> link;

    private Entry(Chain<LocalJob<?>> stripe, LocalJob<?> job) {
      this.stripe = stripe;
      this.link = new Chain.Link<>(job);
    }

    void remove() {
      synchronized (stripe) {
        stripe.remove(link);
      }
    }
  }

  /** Returns an entry for {@code job}, not yet added. */
  @SuppressWarnings("deprecation") // threadId() is not in Java 17.
  Entry entryFor(LocalJob<?> job) {
    return new Entry(stripes.get((int) Thread.currentThread().getId() & (STRIPES - 1)), job);
  }

  /**
   * Adds a job, unless the registry is closed and the job is not {@code nested} in one of its own.
   * A job that gets in is seen by every {@link #snapshot} that follows {@link #close}.
   */
  boolean add(Entry entry, boolean nested) {
    synchronized (entry.stripe) {
      if (closed && !nested) {
        return false;
      }
      entry.stripe.add(entry.link);
      return true;
    }
  }

  void close() {
    closed = true;
  }

  List<LocalJob<?>> snapshot() {
    List<LocalJob<?>> jobs = new ArrayList<>();
    for (Chain<LocalJob<?>> stripe : stripes) {
      synchronized (stripe) {
        stripe.copyTo(jobs);
      }
    }
    return jobs;
  }
}
