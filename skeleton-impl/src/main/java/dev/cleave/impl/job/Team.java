package dev.cleave.impl.job;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cleave.RunStats;
import dev.cleave.impl.kernel.Join;
import dev.cleave.impl.queue.WorkQueues;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The seats of one job: who may enter, and how queued tasks find a worker.
 *
 * <p>No task is stranded. A worker that queues one fences and then looks for a sleeper or a free
 * seat ({@link #announceTasks}). A worker that gives up writes that it sleeps ({@link #awaitTasks})
 * or has left ({@link #leave}), and then looks at the queues. One of the two sees the other.
 */
final class Team {
  private static final Seat[] NO_SEATS = {};

  /** The fewest open joins that count as crowding the heap. */
  private static final int CROWD = 2_000_000;

  private final Plan plan;
  private final Outcome outcome;
  private final Host host;

  /** The unsolved roots: the job's problem, and any that a {@link Forker} added. */
  private final AtomicLong roots = new AtomicLong(1);

  /** Seated workers that have run out of tasks, and must stay. */
  final WaitSet idle = new WaitSet();

  /** Callers without a seat, which wait for one or for the job's end. */
  final WaitSet outside = new WaitSet();

  // Written under the lock. Seats are made as they are needed, and dropped at the end.
  private volatile Seat[] seats;
  private volatile int seated;
  private volatile boolean crowded;

  // Each is only ever set, so no write is lost.
  private volatile boolean recruiting;
  private volatile boolean oversubscribing;

  @GuardedBy("this")
  private long openJoins;

  @GuardedBy("this")
  private boolean disbanded;

  // The sums over the seats, once they are gone. Written once, under the lock.
  private long leaves, divides, tasks, steals;

  Team(Plan plan, Outcome outcome, Host host, Object problem) {
    this.plan = plan;
    this.outcome = outcome;
    this.host = host;
    Seat first = new Seat(0, WorkQueues.create(plan.config().queue(), null));
    first.root = new Task.Range(Join.above(problem), 0, 1, 0);
    seats = new Seat[] {first};
  }

  /** Returns a free seat, now taken, or null. */
  synchronized @Nullable Seat enter(boolean isCaller) {
    if (outcome.isDecided() || vacancies() <= 0) {
      return null;
    }
    Seat seat = freeSeat();
    seat.taken = true;
    seat.setSpare(!isCaller);
    seated = seated + 1;
    return seat;
  }

  @GuardedBy("this")
  private Seat freeSeat() {
    Seat[] known = seats;
    for (Seat seat : known) {
      if (!seat.taken) {
        return seat;
      }
    }
    Seat added = new Seat(known.length, WorkQueues.create(plan.config().queue(), known[0].queue));
    Seat[] more = Arrays.copyOf(known, known.length + 1);
    more[added.index] = added;
    seats = more;
    return added;
  }

  /** Frees a seat. Returns whether that ended the job, which is so for one call of all. */
  boolean leave(Seat seat) {
    synchronized (this) {
      seat.taken = false;
      seated = seated - 1;
      if (disband()) {
        return true;
      }
    }
    if (!outcome.isDecided()) {
      outside.wakeAll();
      offerTasks();
    }
    return false;
  }

  /** Ends the job if it is decided and empty. Returns whether this call did. */
  synchronized boolean disband() {
    if (disbanded || seated > 0 || !outcome.isDecided()) {
      return false;
    }
    disbanded = true;
    for (Seat seat : seats) {
      leaves += seat.leaves;
      divides += seat.divides;
      tasks += seat.tasks;
      steals += seat.steals;
    }
    seats = NO_SEATS;
    return true;
  }

  /** Returns the seated workers, less the pool threads that have no task and so may be leaving. */
  synchronized int occupied() {
    int occupied = 0;
    for (Seat seat : seats) {
      occupied += seat.taken && !seat.isSpare() ? 1 : 0;
    }
    return occupied;
  }

  void rootAdded() {
    roots.incrementAndGet();
  }

  /**
   * Returns whether that was the last. Only a running root adds one, so a sole root has no race.
   */
  @CanIgnoreReturnValue
  boolean rootSolved() {
    return roots.get() == 1 || roots.decrementAndGet() == 0;
  }

  boolean hasVacancy() {
    return vacancies() > 0;
  }

  private int vacancies() {
    return (crowded ? 1 : plan.seats()) - seated;
  }

  /**
   * Lets the job ask its pool for threads, up to one worker per processor. Until then its tasks
   * cost no wake-up.
   */
  void startRecruiting() {
    if (!recruiting && !plan.confined()) {
      recruiting = true;
    }
  }

  /** Lets the job ask for threads for all its seats, even if they outnumber the processors. */
  void startOversubscribing() {
    startRecruiting();
    if (isHeldBack()) {
      oversubscribing = true;
    }
  }

  /**
   * Finds the help that suits a job of this age, and brings its workers to a checkpoint. Returns
   * whether the job may now have all its seats filled.
   */
  boolean watch(long ageNanos) {
    if (ageNanos <= Plan.TINY_NANOS) {
      return false;
    }
    if (seated > 0) {
      startRecruiting();
      // Workers that are stuck may be blocked, and leave their processors to others.
      if (isHeldBack() && (ageNanos > Plan.SHORT_NANOS || isStuck())) {
        startOversubscribing();
      }
      offerTasks();
      alertAll();
    }
    return !isHeldBack();
  }

  /** Returns whether the job has seats that it does not yet ask threads for. */
  private boolean isHeldBack() {
    return plan.seats() > plan.processors() && !oversubscribing;
  }

  /** Called by a worker after it has queued tasks. */
  void announceTasks() {
    // The fence also orders the queue's store before the read of the free seats.
    idle.fenceAndWakeAll();
    offerTasks();
  }

  /** Any thread. Finds workers for the tasks that are queued, if there are any. */
  void offerTasks() {
    int vacancies = vacancies();
    if (vacancies <= 0 || !recruiting) {
      return;
    }
    int wanted = isHeldBack() ? Math.min(vacancies, plan.processors() - seated) : vacancies;
    if (wanted > 0 && !host.isHelpRequested()) {
      int queued = queuedTasks();
      if (queued > 0) {
        host.requestHelp(Math.min(wanted, queued));
      }
    }
  }

  private int queuedTasks() {
    int queued = 0;
    for (Seat seat : seats) {
      queued += seat.queue.size();
    }
    return queued;
  }

  @Nullable Task steal(Seat thief) {
    return Victims.steal(plan.config().stealing(), seats, thief.index);
  }

  @Nullable Task stealIf(Predicate<Task> wanted) {
    for (Seat seat : seats) {
      Task task = seat.queue.stealIf(wanted);
      if (task != null) {
        return task;
      }
    }
    return null;
  }

  /** Sleeps in a seat until there may be a task, or the job is decided. */
  void awaitTasks() {
    idle.sleepUnless(
        new BooleanSupplier() {
          @Override
          public boolean getAsBoolean() {
            return outcome.isDecided() || queuedTasks() > 0;
          }
        });
  }

  /** Brings every worker to a checkpoint. */
  void alertAll() {
    for (Seat seat : seats) {
      seat.alert();
    }
  }

  /** Returns whether no worker has come out of its lambda since the last {@link #alertAll}. */
  private synchronized boolean isStuck() {
    for (Seat seat : seats) {
      if (seat.taken && !seat.isAlerted()) {
        return false;
      }
    }
    return true;
  }

  /** Tells every worker that the outcome is decided. Allocates nothing. */
  void dismiss() {
    alertAll();
    idle.wakeAll();
  }

  /**
   * Counts joins opened less joins combined. When they outnumber {@code maxDepth}, the job goes on
   * with one worker: a divide that never ends would otherwise build a chain of that length per
   * worker, and fill the heap before any chain was long enough to be reported.
   */
  synchronized void addOpenJoins(long change) {
    openJoins += change;
    crowded = openJoins > Math.max(plan.config().maxDepth(), CROWD);
  }

  boolean isOverfull() {
    return vacancies() < 0;
  }

  /** Returns the share of the tree that the workers have reported done. */
  double progress() {
    double done = 0;
    for (Seat seat : seats) {
      done += seat.progress;
    }
    return done;
  }

  /** The thread that disbanded the team only. Hands the job back to its pool. */
  void release() {
    host.release(!outcome.hasFailed(), tasks, steals);
  }

  synchronized RunStats stats(Duration elapsed) {
    long[] sums = {leaves, divides, tasks, steals};
    for (Seat seat : seats) {
      sums[0] += seat.leaves;
      sums[1] += seat.divides;
      sums[2] += seat.tasks;
      sums[3] += seat.steals;
    }
    return RunStats.of(sums[0], sums[1], sums[2], sums[3], elapsed);
  }
}
