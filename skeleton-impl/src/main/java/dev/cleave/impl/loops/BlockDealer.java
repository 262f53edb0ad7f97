package dev.cleave.impl.loops;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The dealers in which each lane has a block, behind a lock of its own, that others may rob. */
abstract class BlockDealer implements Dealer {
  final Block[] blocks;

  private BlockDealer(int lanes) {
    blocks = new Block[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      blocks[lane] = new Block();
    }
  }

  static Dealer affinity(long span, int lanes) {
    return new Affinity(span, lanes);
  }

  static Dealer auto(long span, int lanes) {
    return new Auto(span, lanes);
  }

  /** The indices of one lane that are not yet dealt. Guarded by itself. */
  private static final class Block {
    private long start;

    /** Also read without the lock, to choose a victim. A stale value only costs a second look. */
    private final AtomicLong size = new AtomicLong();

    @SuppressWarnings("unused") // Keeps neighbouring blocks on separate cache lines.
    private long p0, p1, p2, p3, p4, p5;

    long size() {
      return size.getOpaque();
    }

    synchronized void reset(long newStart, long newSize) {
      start = newStart;
      size.setOpaque(newSize);
    }

    /** Deals {@code 1 / share} of the block from its front, and {@code most} at most. */
    synchronized boolean dealFront(Chunk chunk, int share, long most) {
      long left = size();
      long taken = Chunk.min(most, Chunk.divideUp(left, share));
      size.setOpaque(left - taken);
      start += taken;
      return chunk.set(start - taken, taken);
    }

    synchronized boolean dealBackHalf(Chunk chunk) {
      long left = size();
      long kept = left >>> 1;
      size.setOpaque(kept);
      return chunk.set(start + kept, left - kept);
    }
  }

  final @Nullable Block mostLoaded() {
    Block victim = null;
    long most = 0;
    for (Block block : blocks) {
      long size = block.size();
      if (Long.compareUnsigned(size, most) > 0) {
        most = size;
        victim = block;
      }
    }
    return victim;
  }

  @Override
  public final boolean isSpent() {
    return mostLoaded() == null;
  }

  private static final class Affinity extends BlockDealer {
    private static final long UNLIMITED = -1;

    Affinity(long span, int lanes) {
      super(lanes);
      for (int lane = 0; lane < lanes; lane++) {
        long start = Chunk.blockStart(span, lanes, lane);
        blocks[lane].reset(start, Chunk.blockStart(span, lanes, lane + 1) - start);
      }
    }

    @Override
    public boolean next(Chunk chunk) {
      for (Block block = blocks[chunk.lane]; block != null; block = mostLoaded()) {
        if (block.dealFront(chunk, blocks.length, UNLIMITED)) {
          return true;
        }
      }
      return false;
    }
  }

  /**
   * The first lane starts with everything, and takes a stride at a time. A lane with nothing makes
   * the back half of the largest block its own. So all but the running strides can be stolen at any
   * moment, and a loop that nobody joins is never split.
   */
  private static final class Auto extends BlockDealer {
    Auto(long span, int lanes) {
      super(lanes);
      blocks[0].reset(0, span);
    }

    @Override
    public boolean next(Chunk chunk) {
      Block own = blocks[chunk.lane];
      // Never more than half, in case the last indices are the slow ones.
      while (own.size() == 0 || !own.dealFront(chunk, 2, chunk.stride)) {
        Block victim = mostLoaded();
        if (victim == null) {
          return false;
        }
        if (victim.dealBackHalf(chunk)) {
          own.reset(chunk.from, chunk.to - chunk.from);
        }
      }
      return true;
    }
  }
}
