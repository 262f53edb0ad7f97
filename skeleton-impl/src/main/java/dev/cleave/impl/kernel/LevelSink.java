package dev.cleave.impl.kernel;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a program's {@code children} hands its children to, at one level of the recursion.
 *
 * <p>A hot kernel has one sink for each level and uses it for node after node, so a node allocates
 * nothing. A sink is open only while the {@code children} that got it is the innermost lambda on
 * its thread. So a sink that is kept is caught when it is used at any other time or level, or on
 * another thread. A kernel that is not yet hot makes a new one for each node, and so catches every
 * use.
 */
abstract class LevelSink implements Consumer<Object> {
  final Thread thread = Thread.currentThread();

  boolean open;
  int level;

  /** The sink of the next level, once there has been one. */
  @Nullable LevelSink below;

  /** Returns a new sink for the same kernel and lambdas. */
  abstract LevelSink another();

  /** Returns the sink for a child of the present node. */
  final LevelSink below(boolean reuse) {
    LevelSink next = below;
    if (next == null || !reuse) {
      next = another();
      below = next;
    }
    return next;
  }
}
