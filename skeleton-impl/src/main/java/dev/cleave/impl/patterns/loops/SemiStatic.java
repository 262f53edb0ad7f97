package dev.cleave.impl.patterns.loops;

import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One block per lane, with borders that move after each run. A block is dealt in pieces, and each
 * piece is timed, so that one run shows where within a block the time goes.
 */
final class SemiStatic implements ChunkSource.Factory {
  static final int PIECES = 16;

  private final LongSupplier clock;

  /** Where each lane's block starts, and the span. Replaced whole, so runs may overlap. */
  private volatile long @Nullable [] learnt;

  SemiStatic(LongSupplier clock) {
    this.clock = clock;
  }

  @Override
  public ChunkSource create(long first, long span, int lanes) {
    long[] borders = learnt;
    if (borders == null || borders.length != lanes + 1 || borders[lanes] != span) {
      borders = new long[lanes + 1];
      Arrays.setAll(borders, lane -> Chunk.blockStart(span, lanes, lane));
    }
    return new Run(borders);
  }

  private final class Run implements ChunkSource {
    private final long[] borders;

    /** For each lane, the time at which each piece began, and the last one ended. */
    private final long[][] times;

    Run(long[] borders) {
      this.borders = borders;
      times = new long[borders.length - 1][PIECES + 1];
    }

    @Override
    public boolean next(Chunk chunk) {
      int piece = (int) chunk.dealt;
      Arrays.fill(times[chunk.lane], piece, PIECES + 1, clock.getAsLong());
      long start = pieceStart(chunk.lane, piece);
      return piece < PIECES && chunk.set(start, pieceStart(chunk.lane, piece + 1) - start);
    }

    private long pieceStart(int lane, int piece) {
      return borders[lane] + Chunk.blockStart(borders[lane + 1] - borders[lane], PIECES, piece);
    }

    @Override
    public void finished() {
      int lanes = times.length;
      double total = Arrays.stream(times).mapToLong(own -> own[PIECES] - own[0]).sum();
      long[] moved = borders.clone();
      double before = 0;
      int border = 1;
      for (int i = 0; i < lanes * PIECES; i++) {
        int lane = i / PIECES;
        int piece = i % PIECES;
        long start = pieceStart(lane, piece);
        long size = pieceStart(lane, piece + 1) - start;
        double time = (double) (times[lane][piece + 1] - times[lane][piece]);
        for (; border < lanes && time > 0 && before + time >= total * border / lanes; border++) {
          double fraction = (total * border / lanes - before) / time;
          moved[border] = start + Chunk.min(size, Math.round(fraction * (double) size));
        }
        before += time;
      }
      // A clock that stood still has shown nothing.
      if (border == lanes) {
        learnt = moved;
      }
    }
  }
}
