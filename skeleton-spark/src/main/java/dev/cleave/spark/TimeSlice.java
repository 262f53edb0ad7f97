package dev.cleave.spark;

import static java.util.Objects.requireNonNull;

import dev.cleave.Skeleton;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * A skeleton that does what the user's does until it is told to wind up. From then on it takes
 * every problem for a leaf whose result is {@link Unfinished}, so the scheduler itself gathers what
 * is left, in the shape of the tree.
 */
final class TimeSlice {
  enum Phase {
    RUNNING,
    /** Leaves are still solved, since most are cheaper to solve than to send back. */
    NO_DIVIDES,
    OVER
  }

  /** Goes above a problem, so that an early answer can be told from the problem's result. */
  record Top(@Nullable Object below) {}

  volatile Phase phase = Phase.RUNNING;

  /** Whether a user's divide or base has begun. A slice that ended sooner would get nowhere. */
  volatile boolean hasWorked;

  final LongAdder handedBack = new LongAdder();
  private final Skeleton<Object, @Nullable Object> user;

  TimeSlice(Skeleton<Object, @Nullable Object> user) {
    this.user = user;
  }

  @SuppressWarnings("NullAway") // Before JDK 21, javac hides that a result may be null.
  Skeleton<Object, Object> skeleton() {
    return Skeleton.builder()
        .threshold(this::isBaseCase)
        .divide(this::divide)
        .base(this::solve)
        .combine(this::combine)
        .build();
  }

  private boolean isBaseCase(Object problem) {
    try {
      return !(problem instanceof Top)
          && (phase != Phase.RUNNING || user.threshold().isBaseCase(problem));
    } catch (Throwable t) {
      throw new LambdaFailure(t, null);
    }
  }

  private List<Object> divide(Object problem) {
    if (problem instanceof Top top) {
      return List.of(requireNonNull(top.below()));
    }
    noteWork();
    try {
      return user.divide().divide(problem);
    } catch (Throwable t) {
      throw new LambdaFailure(t, null);
    }
  }

  private @Nullable Object solve(Object problem) {
    Phase now = phase;
    if (now == Phase.OVER || (now == Phase.NO_DIVIDES && !isSurelyLeaf(problem))) {
      handedBack.increment();
      return new Unfinished(problem, null);
    }
    noteWork();
    try {
      return user.base().solve(problem);
    } catch (Throwable t) {
      throw new LambdaFailure(t, null);
    }
  }

  private void noteWork() {
    if (!hasWorked) {
      hasWorked = true;
    }
  }

  private boolean isSurelyLeaf(Object problem) {
    try {
      return user.threshold().isBaseCase(problem);
    } catch (Exception e) {
      return false; // It will throw again in the next slice, where it is threshold's failure.
    }
  }

  private @Nullable Object combine(Object problem, List<@Nullable Object> results) {
    if (problem instanceof Top) {
      return new Top(results.get(0));
    }
    if (phase != Phase.RUNNING && results.stream().anyMatch(Unfinished.class::isInstance)) {
      return new Unfinished(problem, results);
    }
    try {
      return user.combine().combine(problem, results);
    } catch (Throwable t) {
      throw new LambdaFailure(t, null);
    }
  }
}
