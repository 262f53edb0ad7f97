package dev.cleave.impl.job;

import dev.cleave.PoolConfig;
import dev.cleave.Skeleton;
import dev.cleave.impl.kernel.Kernel;
import dev.cleave.impl.kernel.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What a job's workers run, and how.
 *
 * @param seats the most workers at once
 * @param processors the threads that the machine can run at once
 * @param waiter the worker whose lambda is in this job's {@code compute()}, if any
 * @param nesting how many jobs enclose this one on its caller's stack
 * @param confined whether only the thread that started the job may run it
 */
record Plan(
    Skeleton<Object, @Nullable Object> skeleton,
    Shape shape,
    PoolConfig config,
    Watchers watchers,
    int seats,
    int processors,
    @Nullable Worker waiter,
    int nesting,
    boolean confined,
    long startNanos) {

  /** A job this short ends before a sleeping thread could join it. */
  static final long TINY_NANOS = 30_000;

  /**
   * A job this short is only slowed by more workers than processors: each must be woken, and may be
   * put aside with a task that the others are waiting for.
   */
  static final long SHORT_NANOS = 20_000_000;

  /** Returns the levels of recursion that a worker may keep on its stack. */
  int frames() {
    return nesting == 0 ? Kernel.MAX_FRAMES : Kernel.MAX_FRAMES / 4;
  }
}
