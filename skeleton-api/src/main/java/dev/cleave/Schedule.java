package dev.cleave;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.function.IntToDoubleFunction;

/**
 * How a loop's indices are dealt to its P workers, in chunks. Thread-safe. Not for programs to
 * implement. A chunk size below 1 is an {@link IllegalArgumentException}.
 */
public interface Schedule {
  /** Splits on demand, in chunks that follow the time they take. Needs no tuning. */
  static Schedule auto() {
    return Providers.scheduler().schedule("auto", 1);
  }

  /** One block per worker: OpenMP's {@code static}. */
  static Schedule blocked() {
    return Providers.scheduler().schedule("blocked", 1);
  }

  /** Chunks dealt round the workers in turn: OpenMP's {@code static} with a chunk size. */
  static Schedule interleaved(int chunk) {
    return Providers.scheduler().schedule("interleaved", chunk);
  }

  /** The next chunk to whichever worker asks: OpenMP's {@code dynamic}. */
  static Schedule dynamic(int chunk) {
    return Providers.scheduler().schedule("dynamic", chunk);
  }

  /** 1/P of what is left, rounded up, and at least {@code minChunk}: OpenMP's {@code guided}. */
  static Schedule guided(int minChunk) {
    return Providers.scheduler().schedule("guided", minChunk);
  }

  /**
   * Each worker owns a block, and takes 1/P of what is left of it each time, rounded up. A worker
   * with none left takes 1/P of what is left of the fullest of a few other blocks.
   */
  static Schedule affinity() {
    return Providers.scheduler().schedule("affinity", 1);
  }

  /**
   * One index at a time, the costliest first. Each loop asks {@code cost} for every index, and
   * keeps 8 bytes for each. The indices must be ints, and costs are compared as floats.
   */
  static Schedule longestFirst(IntToDoubleFunction cost) {
    return Providers.scheduler().longestFirst(requireNonNull(cost, "cost"));
  }

  /**
   * Returns a new schedule of one block per worker, which moves the blocks' borders after each loop
   * to even out the times that it measured. Keep it, and use it for one loop that runs many times.
   */
  static Schedule semiStatic() {
    return Providers.scheduler().schedule("semi-static", 1);
  }

  /**
   * Returns the schedule that the property {@code cleave.schedule} or else the variable {@code
   * CLEAVE_SCHEDULE} names now, or {@link #auto()}. Loops without a schedule use it.
   */
  static Schedule configured() {
    String text = Setting.SCHEDULE.text();
    try {
      return text == null ? auto() : parse(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(e.getMessage() + ", " + Setting.SCHEDULE.source(), e);
    }
  }

  /**
   * Reads a name and an optional chunk size, such as {@code guided,2}, {@code semi-static} or
   * OpenMP's {@code static,4}. Case and blanks are ignored, and a missing chunk size is 1. OpenMP's
   * prefix {@code nonmonotonic:} fits any schedule. {@code monotonic:} promises that each worker
   * gets its chunks in rising order, and so fits all but {@code auto} and {@code affinity}, whose
   * workers steal.
   *
   * @throws IllegalArgumentException naming the text and the choices
   */
  static Schedule parse(String text) {
    String[] prefixed = Ascii.toLowerCase(text).split(":", 2);
    String prefix = prefixed.length == 2 ? prefixed[0].strip() : "";
    boolean known = prefix.equals("monotonic") || prefix.equals("nonmonotonic");
    Schedule schedule = parse(known ? prefixed[1] : Ascii.toLowerCase(text), text);
    if (prefix.equals("monotonic") && (schedule.equals(auto()) || schedule.equals(affinity()))) {
      throw new IllegalArgumentException(
          "schedule: " + text + " (" + schedule + " steals, and so cannot be monotonic)");
    }
    return schedule;
  }

  private static Schedule parse(String plain, String text) {
    String[] parts = plain.split(",", -1);
    String name = parts[0].strip().replace('_', '-');
    try {
      if (parts.length == 1) {
        return Providers.scheduler()
            .schedule(
                name.equals("static")
                    ? "blocked"
                    : name.equals("semistatic") ? "semi-static" : name,
                1);
      }
      int chunk = parts.length == 2 ? Integer.parseInt(parts[1].strip()) : 0;
      return switch (name) {
        case "static", "interleaved" -> interleaved(chunk);
        case "dynamic" -> dynamic(chunk);
        case "guided" -> guided(chunk);
        default -> throw new IllegalArgumentException(name + " takes no chunk size");
      };
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "schedule: "
              + text
              + " (expected auto, blocked, affinity or semi-static, or static, interleaved, dynamic"
              + " or guided with an optional chunk size of 1 or more, as in guided,2)",
          e);
    }
  }
}
