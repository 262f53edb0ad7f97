package dev.cleave.impl.patterns.loops;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The sources in which each lane has a block that others may rob. They take no lock. */
abstract class BlockSource implements ChunkSource {
  private static final int NO_LANE = -1;

  /** The references in a cache line, which keep two lanes' blocks apart. */
  private static final int SPACING = 16;

  private static final int CANDIDATES = 4;

  /** Indices that are not yet dealt. It is never empty, and is replaced as they are. */
  private record Block(long start, long size) {
    static @Nullable Block of(long start, long size) {
      return size == 0 ? null : new Block(start, size);
    }
  }

  final int lanes;
  private final AtomicReferenceArray<@Nullable Block> blocks;

  private BlockSource(int lanes) {
    this.lanes = lanes;
    blocks = new AtomicReferenceArray<>((lanes - 1) * SPACING + 1);
  }

  static ChunkSource affinity(long span, int lanes) {
    return new Affinity(span, lanes);
  }

  static ChunkSource auto(long span, int lanes) {
    return new Auto(span, lanes);
  }

  /** Gives a block to a lane that has none. Nobody else writes to an empty place. */
  final void give(int lane, long start, long size) {
    blocks.setRelease(lane * SPACING, Block.of(start, size));
  }

  /** Deals {@code 1 / share} of a lane's block from its front, and {@code most} at most. */
  final boolean dealFront(int lane, Chunk chunk, int share, long most) {
    for (Block block; (block = blocks.get(lane * SPACING)) != null; ) {
      long taken = Chunk.min(most, Chunk.divideUp(block.size, share));
      if (replace(lane, block, block.start + taken, block.size - taken)) {
        return chunk.set(block.start, taken);
      }
    }
    return false;
  }

  final boolean dealBackHalf(int lane, Chunk chunk) {
    for (Block block; (block = blocks.get(lane * SPACING)) != null; ) {
      long kept = block.size >>> 1;
      if (replace(lane, block, block.start, kept)) {
        return chunk.set(block.start + kept, block.size - kept);
      }
    }
    return false;
  }

  private boolean replace(int lane, Block block, long start, long size) {
    return blocks.compareAndSet(lane * SPACING, block, Block.of(start, size));
  }

  /**
   * Returns the largest of the first few blocks after a thief's own, so that thieves spread out.
   */
  final int victimOf(int thief) {
    int victim = NO_LANE;
    long most = 0;
    for (int i = 1, seen = 0; i <= lanes && seen < CANDIDATES; i++) {
      int lane = (thief + i) % lanes;
      Block block = blocks.get(lane * SPACING);
      seen += block == null ? 0 : 1;
      if (block != null && Long.compareUnsigned(block.size, most) > 0) {
        most = block.size;
        victim = lane;
      }
    }
    return victim;
  }

  @Override
  public final boolean isSpent() {
    return victimOf(lanes - 1) == NO_LANE;
  }

  private static final class Affinity extends BlockSource {
    private static final long UNLIMITED = -1;

    Affinity(long span, int lanes) {
      super(lanes);
      for (int lane = 0; lane < lanes; lane++) {
        long start = Chunk.blockStart(span, lanes, lane);
        give(lane, start, Chunk.blockStart(span, lanes, lane + 1) - start);
      }
    }

    @Override
    public boolean next(Chunk chunk) {
      for (int lane = chunk.lane; lane != NO_LANE; lane = victimOf(chunk.lane)) {
        if (dealFront(lane, chunk, lanes, UNLIMITED)) {
          return true;
        }
      }
      return false;
    }
  }

  /**
   * The first lane starts with everything, and takes a stride at a time. A lane with nothing makes
   * the back half of a large block its own. So all but the running strides can be stolen at any
   * moment, and a loop that nobody joins is never split.
   */
  private static final class Auto extends BlockSource {
    Auto(long span, int lanes) {
      super(lanes);
      give(0, 0, span);
    }

    @Override
    public boolean next(Chunk chunk) {
      // Never more than half, in case the last indices are the slow ones.
      while (!dealFront(chunk.lane, chunk, 2, chunk.stride)) {
        int victim = victimOf(chunk.lane);
        if (victim == NO_LANE) {
          return false;
        }
        if (dealBackHalf(victim, chunk)) {
          give(chunk.lane, chunk.from, chunk.to - chunk.from);
        }
      }
      return true;
    }
  }
}
