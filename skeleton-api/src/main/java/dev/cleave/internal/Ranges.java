package dev.cleave.internal;

import static com.google.common.base.Preconditions.checkArgument;

import dev.cleave.IndexRange;
import java.util.List;

/** The one way in which Cleave halves a range of indices, and checks one. */
public final class Ranges {
  private Ranges() {}

  /** Returns where the right half starts. That half is the larger, if either is. */
  public static int middle(int from, int to) {
    return from + ((to - from) >>> 1); // Right also for a length beyond the greatest int.
  }

  public static List<IndexRange> halves(IndexRange range) {
    int middle = middle(range.from(), range.to());
    return List.of(new IndexRange(range.from(), middle), new IndexRange(middle, range.to()));
  }

  /** Throws if the range ends before it starts. */
  public static void checkOrder(long from, long to) {
    checkArgument(from <= to, "from: %s (expected at most to, which is %s)", from, to);
  }

  /** Throws unless the range lies within an array of {@code length}. */
  public static void checkWithin(int length, int from, int to) {
    checkOrder(from, to);
    if (from < 0 || to > length) {
      throw new ArrayIndexOutOfBoundsException(
          "range: " + from + " to " + to + " (expected within 0 to " + length + ")");
    }
  }
}
