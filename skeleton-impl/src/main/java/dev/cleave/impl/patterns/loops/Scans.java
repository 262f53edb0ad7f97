package dev.cleave.impl.patterns.loops;

import dev.cleave.impl.patterns.launch.PatternJobs;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The inclusive scan, in blocks of a fixed size: scan each block, carry from each block's last
 * value to the next one's, and then fold each carry into the rest of its block.
 */
public final class Scans {
  static final int BLOCK = 4096;

  private Scans() {}

  /** {@link InnerLoops#prefix} for one array and operator. */
  private interface Prefix {
    void apply(int from, int to, int carry);
  }

  public static void scan(PatternJobs jobs, int[] values, IntBinaryOperator op) {
    InnerLoops loops = Loops.innerLoops(op, values.length);
    scan(
        jobs,
        op,
        values.length,
        true,
        (from, to, carry) -> loops.prefix(values, from, to, carry, op));
  }

  public static void scan(PatternJobs jobs, long[] values, LongBinaryOperator op) {
    InnerLoops loops = Loops.innerLoops(op, values.length);
    scan(
        jobs,
        op,
        values.length,
        true,
        (from, to, carry) -> loops.prefix(values, from, to, carry, op));
  }

  public static void scan(PatternJobs jobs, double[] values, DoubleBinaryOperator op) {
    InnerLoops loops = Loops.innerLoops(op, values.length);
    scan(
        jobs,
        op,
        values.length,
        true,
        (from, to, carry) -> loops.prefix(values, from, to, carry, op));
  }

  public static <T extends @Nullable Object> void scan(
      PatternJobs jobs, T[] values, BinaryOperator<T> op) {
    InnerLoops loops = Loops.innerLoops(op, values.length);
    scan(
        jobs,
        op,
        values.length,
        false,
        (from, to, carry) -> loops.prefix(values, from, to, carry, op));
  }

  private static void scan(
      PatternJobs jobs, Object op, int length, boolean primitives, Prefix loop) {
    Prefix prefix =
        (from, to, carry) ->
            Loops.inStrides(from, to, primitives, (lo, hi) -> loop.apply(lo, hi, carry));
    int blocks = (int) Chunk.divideUp(length, BLOCK);
    jobs.inPhases(
        op,
        phase -> {
          Loops.overParts(
              phase, op, blocks, block -> prefix.apply(block * BLOCK + 1, end(block, length), -1));
          if (blocks > 1) {
            for (int block = 1; block < blocks; block++) {
              prefix.apply(end(block, length) - 1, end(block, length), block * BLOCK - 1);
            }
            Loops.overParts(
                phase,
                op,
                blocks - 1,
                before ->
                    prefix.apply(
                        end(before, length), end(before + 1, length) - 1, end(before, length) - 1));
          }
        });
  }

  private static int end(int block, int length) {
    return (int) Math.min((block + 1L) * BLOCK, length);
  }
}
