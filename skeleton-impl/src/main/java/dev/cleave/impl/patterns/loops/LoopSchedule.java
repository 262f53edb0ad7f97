package dev.cleave.impl.patterns.loops;

import static com.google.common.base.Preconditions.checkArgument;

import dev.cleave.Schedule;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A schedule: its name, and how it makes a source for each run. */
public final class LoopSchedule implements Schedule {

  public static final LoopSchedule AUTO =
      new LoopSchedule("auto", (first, span, lanes) -> BlockSource.auto(span, lanes));

  private static final LoopSchedule AFFINITY =
      new LoopSchedule("affinity", (first, span, lanes) -> BlockSource.affinity(span, lanes));
  private static final LoopSchedule BLOCKED =
      new LoopSchedule("blocked", (first, span, lanes) -> CounterSources.blocked(span, lanes));

  final ChunkSource.Factory factory;
  private final String name;
  private final boolean isValue;

  private LoopSchedule(String name, ChunkSource.Factory factory) {
    this(name, factory, true);
  }

  private LoopSchedule(String name, ChunkSource.Factory factory, boolean isValue) {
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
              name + "," + chunk,
              (first, span, lanes) -> CounterSources.interleaved(span, lanes, chunk));
      case "dynamic" ->
          new LoopSchedule(
              name + "," + chunk, (first, span, lanes) -> CounterSources.dynamic(span, chunk));
      case "guided" ->
          new LoopSchedule(
              name + "," + chunk,
              (first, span, lanes) -> CounterSources.guided(span, lanes, chunk));
      case "semi-static" -> new LoopSchedule(name, new SemiStatic(System::nanoTime), false);
      default -> throw new IllegalArgumentException("no schedule is named " + name);
    };
  }

  public static Schedule longestFirst(IntToDoubleFunction cost) {
    return new LoopSchedule(
        "longest-first",
        (first, span, lanes) -> CounterSources.longestFirst(first, span, cost),
        false);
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
