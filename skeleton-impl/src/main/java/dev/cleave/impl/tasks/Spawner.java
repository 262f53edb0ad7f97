package dev.cleave.impl.tasks;

import dev.cleave.impl.job.Forker;
import dev.cleave.impl.steps.Jobs;
import org.jspecify.annotations.Nullable;

/**
 * A worker's place in its job's tree of scopes.
 *
 * <p>Most scopes queue nothing, and only count {@link #depth} up and down. To store each one here
 * would cost two of the collector's barriers, and under some collectors the workers would then
 * fight over a cache line of the card table.
 */
final class Spawner {
  final Forker forker;
  final int seats;
  private final Jobs jobs;
  private final Thread thread = Thread.currentThread();

  /** How many scopes enclose the running code, counting those on other threads. */
  int depth;

  /** The tasks of the innermost of those scopes that has queued any. */
  @Nullable Brood brood;

  private Spawner(Forker forker, Jobs jobs) {
    this.forker = forker;
    this.jobs = jobs;
    seats = forker.seats();
  }

  /** Returns the spawner of this thread's {@code forker}, which is in a job of scopes. */
  static Spawner of(Forker forker, Jobs jobs) {
    if (forker.attachment instanceof Spawner spawner) {
      return spawner;
    }
    Spawner spawner = new Spawner(forker, jobs);
    forker.attachment = spawner;
    return spawner;
  }

  /** Returns the spawner of this thread's {@code other}, which is in the same job. */
  Spawner peer(Forker other) {
    return of(other, jobs);
  }

  /** Returns whether a scope with the limits of {@code other} may be part of this job. */
  boolean admits(Jobs other) {
    return other.isUnlimited() ? other.pool() == jobs.pool() : other.equals(jobs);
  }

  /** Any thread. */
  boolean isOnOwnThread() {
    return Thread.currentThread() == thread;
  }
}
