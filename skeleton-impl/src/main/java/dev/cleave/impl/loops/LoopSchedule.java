package dev.cleave.impl.loops;

import static com.google.common.base.Preconditions.checkArgument;

import dev.cleave.Schedule;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A schedule: its name, and how it makes a dealer for each run. */
public final class LoopSchedule implements Schedule {
  /** Makes the dealer of {@code span} indices from {@code first}, at least one for each lane. */
  interface Factory {
    Dealer create(long first, long span, int lanes);
  }

  static final LoopSchedule AUTO =
      new LoopSchedule("auto", (first, span, lanes) -> BlockDealer.auto(span, lanes));
  private static final LoopSchedule AFFINITY =
      new LoopSchedule("affinity", (first, span, lanes) -> BlockDealer.affinity(span, lanes));
  private static final LoopSchedule BLOCKED =
      new LoopSchedule("blocked", (first, span, lanes) -> Dealers.blocked(span, lanes));

  final Factory factory;
  private final String name;
  private final boolean isValue;

  private LoopSchedule(String name, Factory factory) {
    this(name, factory, true);
  }

  private LoopSchedule(String name, Factory factory, boolean isValue) {
    this.name = name;
    this.factory = factory;
    this.isValue = isValue;
  }

  /** Returns the schedule of a name. Those without a chunk size ignore it. */
  public static Schedule named(String name, int chunk) {
    checkArgument(chunk >= 1, "chunk: %s (expected 1 or more)", chunk);
    return switch (name) {
      case "auto" -> AUTO;
      case "blocked" -> BLOCKED;
      case "affinity" -> AFFINITY;
      case "interleaved" ->
          new LoopSchedule(
              name + "," + chunk, (first, span, lanes) -> Dealers.interleaved(span, lanes, chunk));
      case "dynamic" ->
          new LoopSchedule(
              name + "," + chunk, (first, span, lanes) -> Dealers.dynamic(span, chunk));
      case "guided" ->
          new LoopSchedule(
              name + "," + chunk, (first, span, lanes) -> Dealers.guided(span, lanes, chunk));
      case "semi-static" -> new LoopSchedule(name, new SemiStatic(System::nanoTime), false);
      default -> throw new IllegalArgumentException("no schedule is named " + name);
    };
  }

  public static Schedule longestFirst(IntToDoubleFunction cost) {
    return new LoopSchedule(
        "longest-first", (first, span, lanes) -> Dealers.longestFirst(first, span, cost), false);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (isValue && other instanceof LoopSchedule that && name.equals(that.name));
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
