package dev.cleave.impl.job;

import dev.cleave.FailureSite;
import dev.cleave.PoolConfig;
import dev.cleave.RunStats;
import dev.cleave.impl.kernel.Kernel;
import dev.cleave.impl.kernel.Shape;
import dev.cleave.spi.Job;
import dev.cleave.spi.JobRequest;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A job on this machine, from its submission to its end.
 *
 * <p>It is <em>decided</em> once its {@link Outcome} is known, and <em>ended</em> once every worker
 * has left as well. Only then does anyone hear the outcome, so no lambda outlives {@code
 * compute()}.
 */
public final class LocalJob<R extends @Nullable Object> implements Job<R> {
  private static final int NESTING_WITHOUT_PROBE = 16;
  private static final int PROBE_FRAMES = 1000;
  private static final int PROCESSORS = Runtime.getRuntime().availableProcessors();

  static {
    Preload.schedulerClasses();
  }

  private final Thread submitter = Thread.currentThread();
  private final Outcome outcome = new Outcome();
  private final boolean async;
  private final Host host;
  private final Plan plan;
  private final Limits limits;
  private final Team team;
  private final CallerContext context;

  // Made now, since the wait for the job's end may begin with the heap full.
  private final BooleanSupplier endedOrJoinable =
      new BooleanSupplier() {
        @Override
        public boolean getAsBoolean() {
          return ended || (mayWorkHere() && !outcome.isDecided() && team.hasVacancy());
        }
      };

  private volatile @Nullable Delivery<R> delivery;
  private volatile boolean ended;
  private long elapsedNanos;

  /** Touched by the submitter alone. */
  private boolean launched;

  /**
   * Creates a job on the submitting thread.
   *
   * @param outer the worker whose lambda is submitting it, or null
   */
  public LocalJob(JobRequest<?, R> request, PoolConfig config, Host host, @Nullable Worker outer) {
    this.host = host;
    async = request.isAsync();
    Worker waiter = async ? null : outer;
    int nesting = waiter == null ? 0 : waiter.plan.nesting() + 1;
    if (nesting > NESTING_WITHOUT_PROBE) {
      probeStack(PROBE_FRAMES);
    }
    Shape shape =
        request instanceof KeyedRequest<?, ?> keyed
            ? Shape.of(keyed.key())
            : Shape.of(request.skeleton());
    boolean confined = (outer != null && outer.plan.confined()) || shape.isInStaticInitializer();
    int seats = confined ? 1 : Math.min(config.workers(), request.maxWorkers());
    long now = System.nanoTime();
    plan =
        new Plan(
            Kernel.erase(request.skeleton()),
            shape,
            config,
            Watchers.of(request, now),
            seats,
            PROCESSORS,
            waiter,
            nesting,
            confined,
            now);
    limits =
        new Limits(
            outcome,
            now,
            request.timeout().orElse(null),
            async ? null : submitter,
            outer == null ? null : outer.limits);
    team = new Team(plan, outcome, host, request.problem());
    context = CallerContext.capture(config);
  }

  // Runaway nesting must overflow here, before the job exists, and not halfway through ending it.
  private static int probeStack(int frames) {
    return frames == 0 ? 0 : probeStack(frames - 1) + 1;
  }

  @Override
  public R await() {
    seeThrough();
    return outcome.<R>report();
  }

  /** Returns once the job has ended, working on it meanwhile if this thread may. */
  public void seeThrough() {
    if (!ended) {
      checkNotOwnLambda();
      workOrWait();
    }
    deliver();
  }

  private void checkNotOwnLambda() {
    Worker current = Worker.current();
    if (current != null && current.outcome == outcome) {
      throw new IllegalStateException("a job cannot wait for itself");
    }
  }

  private void workOrWait() {
    boolean interrupted = false;
    while (!ended) {
      Seat seat = mayWorkHere() ? enter(/* isCaller= */ true) : null;
      if (seat != null) {
        work(seat, /* isCaller= */ true);
        if (team.leave(seat)) {
          end();
        }
        for (long since = ended ? 0 : System.nanoTime(); !ended && Spin.again(since); ) {}
      } else if (Thread.interrupted()) {
        interrupted = true;
        stopForInterrupt();
      } else {
        team.outside.sleepUnless(endedOrJoinable);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void stopForInterrupt() {
    if (!outcome.isDecided()) {
      try {
        outcome.cancel(Limits.interrupted());
      } catch (OutOfMemoryError e) {
        outcome.fail(e);
      }
      windUp();
    }
  }

  // A synchronous job keeps a seat for its caller by letting no other waiter in.
  private boolean mayWorkHere() {
    return Thread.currentThread() == submitter || (async && !plan.confined());
  }

  /** Works on the job, as a thread of its pool, for as long as that is of use. */
  public void help() {
    Seat seat = enter(/* isCaller= */ false);
    if (seat != null) {
      work(seat, /* isCaller= */ false);
    }
    // Before leaving, so that the vacancy does not start another thread in place of this one.
    host.helperFreed();
    if (seat != null ? team.leave(seat) : team.disband()) {
      end();
      if (delivery != null) {
        host.helperDetained();
        deliver();
        host.helperFreed();
      }
    }
  }

  private @Nullable Seat enter(boolean isCaller) {
    try {
      return team.enter(isCaller);
    } catch (OutOfMemoryError noRoomForASeat) {
      return null; // Only a job that has workers needs a new seat, and they will finish it.
    }
  }

  private void work(Seat seat, boolean isCaller) {
    try {
      if (async || !plan.shape().isUsuallyTiny()) {
        team.startRecruiting();
      }

      Worker worker = new Worker(plan, limits, outcome, host, team, seat, isCaller);
      if (Thread.currentThread() == submitter && !async) {
        worker.run();
      } else {
        context.runWithin(worker);
      }
    } catch (Throwable t) {
      outcome.fail(t);
      team.dismiss();
    }
  }

  /**
   * The watchdog's visit, every few milliseconds: enforces the limits, finds help for a job that
   * was taken for tiny or short, and brings the workers out of frames that have turned slow.
   *
   * @return whether the job is past being held back, so that the next visit can come later
   */
  public boolean watch(long now) {
    if (limits.enforce()) {
      team.dismiss();
      if (team.disband()) {
        end();
        Delivery<R> waiting = delivery;
        if (waiting != null) {
          waiting.completeElsewhere(); // The watchdog must not block.
        }
      }
      return false;
    }
    return team.watch(now - plan.startNanos());
  }

  @Override
  public boolean cancel() {
    if (outcome.isDecided()) {
      return false;
    }
    boolean first = outcome.cancel(new CancellationException("the job was cancelled"));
    windUp();
    return first;
  }

  // Sends the workers of a decided job away, and ends it if it has none.
  private void windUp() {
    team.dismiss();
    if (team.disband()) {
      end();
      deliver();
    }
  }

  // Runs once, after the last worker has left. Needs no memory.
  private void end() {
    elapsedNanos = System.nanoTime() - plan.startNanos();
    plan.shape().recordJob(elapsedNanos < Plan.TINY_NANOS);
    limits.detach();
    plan.watchers().ended(outcome, team);
    team.release();
    ended = true;
    team.outside.wakeAll();
  }

  @Override
  public CompletableFuture<R> future() {
    boolean launching = async && Thread.currentThread() == submitter && !launched;
    Delivery<R> made;
    try {
      made = makeDelivery();
    } catch (RuntimeException | Error e) {
      if (launching) {
        // Nobody would start the job, and its pool would keep it for good.
        outcome.fail(e);
        windUp();
      }
      throw e;
    }
    if (launching) {
      launched = true;
      if (plan.confined() || !host.requestHelp(1)) {
        workOrWait();
      }
    }
    if (ended) {
      deliver();
    }
    return made.future();
  }

  private synchronized Delivery<R> makeDelivery() {
    Delivery<R> made = delivery;
    if (made == null) {
      made = new Delivery<R>(outcome, this::seeThrough, this::cancel);
      delivery = made;
    }
    return made;
  }

  private void deliver() {
    Delivery<R> waiting = delivery;
    if (waiting != null) {
      waiting.complete();
    }
  }

  @Override
  public RunStats stats() {
    return team.stats(
        Duration.ofNanos(ended ? elapsedNanos : System.nanoTime() - plan.startNanos()));
  }

  @Override
  public Optional<FailureSite> failureSite() {
    return ended ? outcome.site() : Optional.empty();
  }
}
