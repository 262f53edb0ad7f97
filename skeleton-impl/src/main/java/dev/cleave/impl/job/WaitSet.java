package dev.cleave.impl.job;

import java.lang.invoke.VarHandle;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Threads that sleep until a condition holds. Waking no one costs one volatile read.
 *
 * <p>A sleeper calls {@link #enlist}, then looks at its condition, and only then calls {@link
 * #sleep}. The condition is not passed in as a lambda, since linking one takes a JVM's first job
 * milliseconds, and with the heap full throws an InternalError at a thread that must not die.
 *
 * <p>The sleeper writes {@code head} and then reads the condition. The waker writes the condition
 * and then reads {@code head}. All four accesses are volatile (or fenced), so they have one order,
 * and one of the reads comes after the other side's write: either the sleeper sees the condition
 * and does not park, or the waker sees the sleeper and unparks it. An unpark that comes before the
 * park is kept as the thread's permit.
 */
public final class WaitSet {
  private record Sleeper(Thread thread, @Nullable Sleeper next) {}

  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  private volatile @Nullable Sleeper head;

  /** Makes the next {@link #wakeAll} wake this thread. */
  public synchronized void enlist() {
    Sleeper first = head;
    try {
      if (first == null || first.thread() != Thread.currentThread()) {
        head = new Sleeper(Thread.currentThread(), first);
      }
    } catch (OutOfMemoryError e) {
      // Then sleep() finds the thread missing, and polls.
    }
  }

  /** Sleeps until woken. May return early, as it does on an interrupt. */
  public void sleep() {
    if (isEnlisted()) {
      LockSupport.park(this);
    } else {
      LockSupport.parkNanos(this, POLL_NANOS);
    }
  }

  /** As {@link #sleep()}, for {@code nanos} at most. */
  public void sleep(long nanos) {
    LockSupport.parkNanos(this, isEnlisted() ? nanos : Math.min(nanos, POLL_NANOS));
  }

  /** Wakes every sleeper. Call it after making the condition true. Allocates nothing. */
  public void wakeAll() {
    if (head != null) {
      for (Sleeper sleeper = drain(); sleeper != null; sleeper = sleeper.next()) {
        LockSupport.unpark(sleeper.thread());
      }
    }
  }

  /** As {@link #wakeAll}, for a condition that was made true by a store that is not volatile. */
  void fenceAndWakeAll() {
    // Orders that store, such as a queue's release of a task, before the read of head.
    VarHandle.fullFence();
    wakeAll();
  }

  // False once the thread has been woken, or if there was no room to enlist it.
  private boolean isEnlisted() {
    Sleeper sleeper = head;
    while (sleeper != null && sleeper.thread() != Thread.currentThread()) {
      sleeper = sleeper.next();
    }
    return sleeper != null;
  }

  private synchronized @Nullable Sleeper drain() {
    Sleeper all = head;
    head = null;
    return all;
  }
}
