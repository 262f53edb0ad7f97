package dev.cleave.impl.job;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cleave.StealListener;
import dev.cleave.spi.JobRequest;
import java.time.Duration;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Those who follow a job: its listeners and Flight Recorder. Most jobs have none. */
final class Watchers {
  private static final long PROGRESS_INTERVAL_NANOS = 100_000_000;

  /** Only the end reports 1, however the shares were rounded. */
  private static final double NEARLY_DONE = 0.999;

  private static final Watchers NONE = new Watchers(null, null, null, "", 0);

  private final @Nullable StealListener steals;
  private final @Nullable DoubleConsumer progress;
  private final @Nullable FlightEvents events;
  private final String name;

  private volatile long reportedAt;

  @GuardedBy("this")
  private double reported;

  private Watchers(
      @Nullable StealListener steals,
      @Nullable DoubleConsumer progress,
      @Nullable FlightEvents events,
      String name,
      long now) {
    this.steals = steals;
    this.progress = progress;
    this.events = events;
    this.name = name;
    reportedAt = now;
  }

  static Watchers of(JobRequest<?, ?> request, long now) {
    StealListener steals = request.stealListener().orElse(null);
    DoubleConsumer progress = request.progressListener().orElse(null);
    FlightEvents events = FlightEvents.areWanted() ? new FlightEvents() : null;
    if (steals == null && progress == null && events == null) {
      return NONE;
    }
    Class<?> lambda =
        request instanceof KeyedRequest<?, ?> keyed
            ? keyed.key()
            : request.skeleton().base().getClass();
    return new Watchers(steals, progress, events, lambda.getName(), now);
  }

  void stolen(int thief, int victim, int depth) {
    if (events != null) {
      events.stolen(thief, victim, depth);
    }
    if (steals != null) {
      steals.stolen(thief, victim, depth);
    }
  }

  boolean isProgressDue(long now) {
    return progress != null && now - reportedAt >= PROGRESS_INTERVAL_NANOS;
  }

  void progressed(double share, long now) {
    synchronized (this) {
      if (isProgressDue(now)) {
        reportedAt = now;
        report(Math.min(share, NEARLY_DONE));
      }
    }
  }

  void solved() {
    if (progress != null) {
      synchronized (this) {
        report(1);
      }
    }
  }

  @GuardedBy("this")
  private void report(double share) {
    if (progress != null && reported < 1) {
      reported = Math.max(reported, share);
      progress.accept(reported);
    }
  }

  void ended(Outcome outcome, Team team) {
    try {
      if (events != null) {
        events.ended(name, !outcome.hasFailed(), team.stats(Duration.ZERO));
      }
    } catch (OutOfMemoryError e) {
      // The job must end, with or without its event.
    }
  }
}
