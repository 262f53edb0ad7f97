package dev.cleave.impl.tasks;

import dev.cleave.Parallel.Member;
import dev.cleave.SkeletonException;
import dev.cleave.impl.job.Forker;
import dev.cleave.impl.job.Spin;
import dev.cleave.impl.steps.Jobs;
import dev.cleave.impl.steps.Step;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * OpenMP's parallel region. A barrier needs every member on a thread of its own, so the team is
 * whoever has actually come: the leader forks invitations, and closes the door once no more threads
 * are on their way.
 */
public final class Region {
  private static final int CLOSED = Integer.MIN_VALUE;

  private final Consumer<Member> body;

  /** The members so far, and then {@link #CLOSED} as well. */
  private final AtomicInteger door = new AtomicInteger(1);

  /** The arrivals at every barrier so far. One opens at each multiple of the team's size. */
  private final AtomicLong arrivals = new AtomicLong();

  private volatile boolean someoneReturned;

  private Region(Consumer<Member> body) {
    this.body = body;
  }

  public static void run(Jobs jobs, int maxMembers, Consumer<Member> body) {
    jobs.run(body, forker -> new Region(body).lead(forker, maxMembers));
  }

  private void lead(Forker forker, int maxMembers) {
    int wanted = Math.min(maxMembers, Math.min(forker.seats(), forker.freeWorkers()));
    forker.recruit();
    for (int i = 1; i < wanted; i++) {
      forker.fork((Step) this::join);
    }
    // Nothing signals that the pool has run out of threads, so this cannot sleep. It lasts as long
    // as a thread takes to wake.
    for (long since = System.nanoTime(); isStillFilling(forker, wanted); ) {
      Spin.again(since);
    }
    door.getAndAdd(CLOSED);
    forker.wakeWaiters();
    work(0, forker);
  }

  private boolean isStillFilling(Forker forker, int wanted) {
    int members = door.get();
    return members < wanted && members <= forker.helpersInSight() && !forker.isStopped();
  }

  private void join(Forker forker) {
    int id = door.getAndUpdate(members -> members < 0 ? members : members + 1);
    if (id > 0) {
      forker.await(() -> door.get() < 0 || forker.isStopped());
      work(id, forker);
    }
  }

  private void work(int id, Forker forker) {
    if (!forker.isStopped()) {
      body.accept(new Seated(id, door.get() & ~CLOSED, forker));
      someoneReturned = true;
      forker.wakeWaiters();
    }
  }

  private final class Seated implements Member {
    private final int id;
    private final int teamSize;
    private final Forker forker;
    private long barriers;

    Seated(int id, int teamSize, Forker forker) {
      this.id = id;
      this.teamSize = teamSize;
      this.forker = forker;
    }

    @Override
    public int id() {
      return id;
    }

    @Override
    public int teamSize() {
      return teamSize;
    }

    @Override
    public void barrier() {
      long opensAt = ++barriers * teamSize;
      if (arrivals.incrementAndGet() == opensAt) {
        forker.wakeWaiters();
      } else {
        forker.await(() -> arrivals.get() >= opensAt || someoneReturned || forker.isStopped());
      }
      forker.throwIfStopped();
      if (someoneReturned && arrivals.get() < opensAt) {
        throw new SkeletonException("a member returned while member " + id + " was at a barrier");
      }
    }
  }
}
