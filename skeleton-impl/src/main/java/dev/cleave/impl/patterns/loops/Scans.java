package dev.cleave.impl.patterns.loops;

import dev.cleave.impl.patterns.launch.PatternJobs;
import dev.cleave.impl.worker.CurrentWorker;

/**
 * The inclusive scan, in blocks of a fixed size: scan each block, carry from each block's last
 * value to the next one's, and then fold each carry into the rest of its block.
 */
public final class Scans {
  static final int BLOCK = 4096;

  private Scans() {}

  /** {@link ArrayLoops#prefix} for one array and operator. */
  private interface Prefix {
    void apply(int from, int to, int carry);
  }

  public static <A, O> void scan(PatternJobs jobs, ArrayType<A, ?, O> type, A values, O op) {
    ArrayLoops<A, ?, O> loops = type.loopsFor(op, values);
    Prefix prefix =
        (from, to, carry) -> loops.prefix(values, from, to, carry, op, CurrentWorker.get().state());
    int length = loops.length(values);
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
