package dev.cleave.impl.pool;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cleave.impl.sync.Spin;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A pool's threads, and the queue of jobs that have asked for one.
 *
 * <p>A job with tasks to spare puts a request in the queue. A free thread takes the oldest request,
 * works on that job for as long as it is of use, and comes back. Threads are started when a request
 * finds none free, sleep when there is no request, and end after a long sleep.
 *
 * <p>A thread is <em>busy</em> in a job, <em>searching</em>, or <em>asleep</em>. A searching thread
 * will look at the queue before it sleeps; a thread that has been woken or started counts as
 * searching from that moment. Each change of state and of the queue happens under one lock and
 * restores one invariant: <b>there are as many searching threads as requests, or no thread is left
 * to wake or start.</b> A thread falls asleep only if, under that lock, the queue is empty. So no
 * request waits while a thread sleeps.
 *
 * <p>Nothing here allocates, except to start a thread, so a full heap loses no thread or request.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // Every update holds the lock.
final class PoolThreads {
  /** A job's place in the queue. */
  abstract static class Request {
    private final Chain.Link<Request> link = new Chain.Link<>(this);
    private volatile boolean waiting;
    private volatile boolean withdrawn;

    /** The threads that are busy with it. Guarded by the pool threads' lock. */
    private int helpers;

    /** Works on the job. Calls {@link PoolThreads#startSearching} last, or nearly so. */
    abstract void serve();

    final boolean isWaiting() {
      return waiting;
    }
  }

  private final int size;
  private final long keepAliveNanos;
  private final Daemons daemons;

  @GuardedBy("this")
  private final Chain<Request> queue = new Chain<>();

  @GuardedBy("this")
  private final Chain<PoolThread> asleep = new Chain<>();

  @GuardedBy("this")
  private int alive;

  @GuardedBy("this")
  private int started;

  // Written under the lock, and read without it as hints.
  private volatile int requests;
  private volatile int searching;
  private volatile boolean closed;

  PoolThreads(int size, long keepAliveNanos, Daemons daemons) {
    this.size = size;
    this.keepAliveNanos = keepAliveNanos;
    this.daemons = daemons;
  }

  /** Queues a request that could use {@code threads}. Returns whether any thread will see it. */
  synchronized boolean request(Request request, int threads) {
    // Waiting is written before withdrawn is read, and withdraw() does the opposite.
    request.waiting = true;
    if (request.withdrawn) {
      remove(request);
      return true;
    }
    queue.add(request.link);
    requests = queue.size();
    dispatch(Math.max(threads - 1, 0));
    return alive > 0;
  }

  /** Takes a request out of the queue for good. */
  void withdraw(Request request) {
    request.withdrawn = true;
    if (request.waiting) {
      remove(request);
    }
  }

  private synchronized void remove(Request request) {
    queue.remove(request.link);
    request.waiting = false;
    requests = queue.size();
  }

  /** Returns whether a request other than {@code own} has no thread coming. */
  boolean isStarved(Request own) {
    return requests - (own.waiting ? 1 : 0) > searching;
  }

  synchronized int alive() {
    return alive;
  }

  synchronized int busy() {
    return alive - searching - asleep.size();
  }

  synchronized int helpersInSight(Request request) {
    return request.helpers + (request.waiting ? searching : 0);
  }

  /** A busy thread only. */
  synchronized void startSearching(Request served) {
    served.helpers--;
    searching = searching + 1;
  }

  /** A searching thread only. */
  synchronized void stopSearching(Request served) {
    served.helpers++;
    searching = searching - 1;
    dispatch(0);
  }

  /** Ends each thread as soon as it finds the queue empty. */
  synchronized void close() {
    closed = true;
    while (wakeOne()) {}
  }

  @GuardedBy("this")
  private void dispatch(int spare) {
    while (searching < queue.size() + spare && (wakeOne() || startOne())) {}
  }

  // The latest sleeper has the warmest cache, and the earliest gets to retire.
  @GuardedBy("this")
  private boolean wakeOne() {
    PoolThread member = asleep.last();
    if (member == null) {
      return false;
    }
    asleep.remove(member.link);
    searching = searching + 1;
    member.sleeping = false;
    LockSupport.unpark(member.thread);
    return true;
  }

  @GuardedBy("this")
  private boolean startOne() {
    try {
      if (alive == size
          || closed
          || daemons.start("worker", started + 1, new PoolThread()) == null) {
        return false;
      }
    } catch (Error noMember) {
      return false;
    }
    started++;
    alive++;
    searching = searching + 1;
    return true;
  }

  /** Returns the first request, making the member busy; or puts it to sleep and returns null. */
  private synchronized @Nullable Request takeOrSleep(PoolThread member) {
    searching = searching - 1;
    Request request = queue.first();
    if (request != null) {
      request.helpers++;
      remove(request);
    } else {
      member.sleeping = true;
      asleep.add(member.link);
    }
    return request;
  }

  /** Returns whether the member has retired. It has not if it was woken first. */
  private synchronized boolean retire(PoolThread member) {
    if (member.sleeping) {
      asleep.remove(member.link);
      alive--;
    }
    return member.sleeping;
  }

  private final class PoolThread implements Runnable {
    private final Chain.Link<PoolThread> link = new Chain.Link<>(this);
    private volatile boolean sleeping;
    private @Nullable Thread thread;

    @Override
    public void run() {
      thread = Thread.currentThread();
      while (serveOne() || sleep()) {}
    }

    // A method of its own, so that no frame of a sleeping thread holds a finished job.
    private boolean serveOne() {
      for (long since = System.nanoTime(); requests == 0 && !closed && Spin.again(since); ) {}
      Request request = takeOrSleep(this);
      if (request == null) {
        return false;
      }
      Thread.interrupted(); // A flag that one job's lambda left is not meant for the next.
      request.serve();
      return true;
    }

    /** Returns true when woken, and false when retired. */
    private boolean sleep() {
      long deadline = System.nanoTime() + keepAliveNanos;
      for (long left = keepAliveNanos; sleeping; left = deadline - System.nanoTime()) {
        if (left <= 0 || closed) {
          return !retire(this);
        }
        Thread.interrupted();
        LockSupport.parkNanos(PoolThreads.this, left);
      }
      return true;
    }
  }
}
