package dev.cleave.impl.patterns.loops;

import dev.cleave.Parallel.LongRangeConsumer;
import dev.cleave.impl.measure.Strides;
import dev.cleave.impl.run.step.StepRunner;
import dev.cleave.impl.run.step.StepRunner.Step;

/**
 * One worker's part in a loop: it asks the source for chunks until there are none.
 *
 * <p>Looking for a stop after every index would keep a cheap body from vectorising. So a lane runs
 * a <em>stride</em> of indices at a time, which starts at one and follows the time they take.
 */
final class Lane extends Chunk implements Step, StepRunner.Holder {
  private static final Strides STRIDES = new Strides(20_000, 32_768);

  /**
   * What the lanes of one loop share.
   *
   * @param wholeChunks whether the body must get each chunk in one call
   */
  record Loop(
      long first, int lanes, ChunkSource source, LongRangeConsumer body, boolean wholeChunks) {}

  private final Loop loop;
  private boolean begun;

  /** In a profile: the meter's time when the lane began. */
  private long loopBegan;

  Lane(Loop loop, int lane) {
    super(lane);
    this.loop = loop;
  }

  @Override
  public void run(StepRunner runner) {
    if (!begun) {
      begun = true;
      loopBegan = runner.meter.now();
      if (loop.source.isSpent()) {
        return;
      }
      // The lanes begin as a binary tree, so a loop that is soon over never forks them all.
      for (int child = 2 * lane + 1; child < Math.min(2 * lane + 3, loop.lanes); child++) {
        runner.fork(new Lane(loop, child));
      }
    }
    // Too early a start only makes the next stride shorter than it might be.
    long timedAt = runner.worker().checkpointAt();
    long untimed = 0;
    runner.hold(this);
    while (!runner.isStopped() && (from != to || loop.source.next(this))) {
      long size = loop.wholeChunks ? to - from : min(to - from, stride);
      long start = loop.first + from;
      from += size;
      if (!runner.isMetered()) {
        loop.body.accept(start, start + size);
      } else {
        long began = runner.meter.now();
        loop.body.accept(start, start + size);
        runner.meterSideBySide(loop.wholeChunks ? 1 : size, began, loopBegan);
      }
      if (!runner.isHolding()) {
        return; // The body blocked, and the lane is another thread's now.
      }
      untimed += min(size, STRIDES.longest());
      if (untimed >= stride) {
        long now = runner.worker().now();
        stride = runner.worker().hasBlocked() ? 1 : STRIDES.after(stride, untimed, now - timedAt);
        timedAt = now;
        untimed = 0;
        if (runner.shouldMakeWay(now)) {
          runner.fork(this);
          return;
        }
      }
    }
  }

  @Override
  public void letGo(StepRunner runner) {
    stride = 1;
    runner.fork(this);
  }
}
