package dev.cleave.impl.patterns.sorts;

import dev.cleave.impl.patterns.launch.PatternJobs;
import dev.cleave.impl.patterns.loops.Loops;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** The sorts of int, long and double arrays. */
public final class PrimitiveSorts {
  private static final int PART = 1 << 16;

  /** How many bit patterns are a NaN with the sign bit set. */
  private static final long NEGATIVE_NANS = (1L << 52) - 1;

  private PrimitiveSorts() {}

  public static void sort(PatternJobs jobs, int[] values, int from, int to) {
    IntKeys.sort(jobs, values, from, to);
  }

  public static void sort(PatternJobs jobs, long[] values, int from, int to) {
    LongKeys.sort(jobs, values, from, to);
  }

  public static void sort(PatternJobs jobs, double[] values, int from, int to) {
    long[] codes = LongKeys.allocateIfRoom(values.length, to - from);
    if (codes == null) {
      jobs.calling().run(values, runner -> Arrays.sort(values, from, to));
      return;
    }
    Keys keys = new LongKeys(codes, codes.length);
    int parts = codes.length / PART + 1;
    IntConsumer encode =
        part -> {
          for (int i = part * PART; i < end(part, codes); i++) {
            codes[i] = flipNegative(Double.doubleToRawLongBits(values[from + i])) - NEGATIVE_NANS;
          }
        };
    IntConsumer decode =
        part -> {
          for (int i = part * PART; i < end(part, codes); i++) {
            values[from + i] = Double.longBitsToDouble(flipNegative(codes[i] + NEGATIVE_NANS));
          }
        };
    jobs.calling()
        .inPhases(
            keys,
            phase -> {
              Loops.overParts(phase, encode, parts, encode);
              RadixSort.sort(phase, keys, 0, codes.length);
              RadixSort.overwrite(phase, parts, decode, decode);
            });
  }

  // Makes a double's bits order as a long, with the negative NaNs first. Subtracting their number
  // then wraps them round to the end, and no NaN's payload is lost.
  private static long flipNegative(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  private static int end(int part, long[] codes) {
    return (int) Math.min((part + 1L) * PART, codes.length);
  }
}
