package dev.cleave.impl.patterns.sorts;

import com.google.errorprone.annotations.CanIgnoreReturnValue;

/**
 * An array of ints or longs and a buffer as long, with the loops that {@link RadixSort} needs of
 * them.
 */
interface Keys {
  long get(int index);

  /** Returns whether no value of a range is less, or if {@code sign} is -1 more, than the last. */
  boolean isMonotonic(int from, int to, int sign);

  /** Swaps each value of a range with the one at {@code mirror} less its index. */
  void swapMirrored(int from, int to, int mirror);

  /** Returns the least and the greatest value of a range. */
  long[] bounds(int from, int to);

  /** Adds one to the count of each value's digit. */
  void count(int from, int to, Split split, int[] counts);

  /** Notes a value of each digit, and returns whether all the values of each digit are equal. */
  boolean isOneValuePerDigit(int from, int to, Split split, long[] examples, boolean[] seen);

  void fill(int from, int to, long value);

  /** Allocates the buffer, unless that has been tried. Returns whether the heap had room for it. */
  @CanIgnoreReturnValue
  boolean needBuffer();

  /** With no buffer: swaps each value into its digit's bucket, given where each of those starts. */
  void permute(Split split, int[] starts);

  /** Copies each value into the buffer, at its digit's next position. */
  void scatter(int from, int to, Split split, int[] positions);

  /** Copies a range back from the buffer. */
  void gather(int from, int to);

  /**
   * Moves back from the buffer, sorted, a range whose values less min differ below {@code shift}.
   */
  void gatherSorted(int from, int to, long min, int shift);

  void sortSerially(int from, int to);
}
