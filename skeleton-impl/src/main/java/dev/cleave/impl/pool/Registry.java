package dev.cleave.impl.pool;

import dev.cleave.impl.job.LocalJob;
import java.util.ArrayList;
import java.util.List;

/**
 * A pool's running jobs, and the totals of its ended ones, in stripes that callers seldom share.
 */
final class Registry {
  private static final int STRIPES = 16;

  private final List<Stripe> stripes = new ArrayList<>();
  private volatile boolean closed;

  /** Guarded by itself. */
  private static final class Stripe {
    final Chain<LocalJob<?>> jobs = new Chain<>();
    long completed;
    long failed;
    long tasks;
    long steals;
  }

  Registry() {
    for (int i = 0; i < STRIPES; i++) {
      stripes.add(new Stripe());
    }
  }

  /** One job's place in the registry. */
  static final class Entry {
    private final Stripe stripe;
    private final Chain.Link<LocalJob<?>> link;

    private Entry(Stripe stripe, LocalJob<?> job) {
      this.stripe = stripe;
      this.link = new Chain.Link<>(job);
    }

    void remove(boolean succeeded, long tasks, long steals) {
      synchronized (stripe) {
        stripe.jobs.remove(link);
        stripe.completed += succeeded ? 1 : 0;
        stripe.failed += succeeded ? 0 : 1;
        stripe.tasks += tasks;
        stripe.steals += steals;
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
      entry.stripe.jobs.add(entry.link);
      return true;
    }
  }

  void close() {
    closed = true;
  }

  List<LocalJob<?>> snapshot() {
    List<LocalJob<?>> jobs = new ArrayList<>();
    for (Stripe stripe : stripes) {
      synchronized (stripe) {
        stripe.jobs.copyTo(jobs);
      }
    }
    return jobs;
  }

  Counters count(int threads, int busyThreads) {
    Stripe sum = new Stripe();
    int running = 0;
    for (Stripe stripe : stripes) {
      synchronized (stripe) {
        running += stripe.jobs.size();
        sum.completed += stripe.completed;
        sum.failed += stripe.failed;
        sum.tasks += stripe.tasks;
        sum.steals += stripe.steals;
      }
    }
    return new Counters(
        running, sum.completed, sum.failed, sum.tasks, sum.steals, threads, busyThreads);
  }
}
