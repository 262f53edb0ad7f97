package dev.cleave.bench.workload;

import dev.cleave.bench.io.BadInputException;
import java.util.SplittableRandom;

/** Parses a sample's size, and refuses one that cannot work. */
public final class Sizes {
  /** The longest array that every JVM allows. */
  static final int MAX_ARRAY = Integer.MAX_VALUE - 8;

  private static final int MEGABYTE = 1 << 20;

  private Sizes() {}

  /**
   * Returns {@code text} as a size from 0 to {@code max}. Digits may be grouped with {@code _}.
   *
   * @param limit why there is a maximum
   */
  static int parse(String text, int max, String limit) {
    String digits = text.strip().replace("_", "");
    boolean isNumber = digits.matches("\\+?[0-9]+");
    if (isNumber && Double.parseDouble(digits) <= max) {
      return Integer.parseInt(digits);
    }
    throw new BadInputException(
        "size: " + text + " (expected 0 to " + max + (isNumber ? ": " + limit : "") + ")");
  }

  /** Returns {@code size}, unless the {@code bytes} that it needs are more than the heap has. */
  static int fitting(int size, double bytes) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap) {
      throw new BadInputException(
          String.format(
              "size: %s needs about %s MB, and the heap has %s MB (%s)",
              size,
              (long) (bytes / MEGABYTE),
              heap / MEGABYTE,
              "use a smaller size, or " + MORE_HEAP));
    }
    return size;
  }

  /** How to get a larger heap. */
  public static final String MORE_HEAP = "raise -Xmx in CLEAVE_JAVA_OPTS";

  /** Returns the length of an int array of which the sample keeps {@code copies}. */
  static int ofInts(String text, int copies) {
    int size = parse(text, MAX_ARRAY, "no array is longer");
    return fitting(size, (double) size * Integer.BYTES * copies);
  }

  static int[] randomInts(String text, int copies) {
    return new SplittableRandom(1).ints(ofInts(text, copies)).toArray();
  }
}
