package dev.cleave.impl.kernel;

import dev.cleave.impl.jit.OutOfLine;
import java.util.function.BiConsumer;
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
  @SuppressWarnings("UnnecessaryLambda") // OutOfLine takes it as an object.
  private static final BiConsumer<LevelSink, @Nullable Object> ADD_BELOW =
      (sink, none) -> sink.below = sink.another();

  // The values of mode.
  static final int CLOSED = 0;
  static final int SOLVING = 1;
  static final int COLLECTING = 2;

  final Thread thread = Thread.currentThread();

  /** What the sink does with a child: refuses it, solves it at once, or keeps it for later. */
  int mode;

  int level;

  /** Returns whether this thread may hand the sink a child now. */
  final boolean isOpen() {
    return mode != CLOSED && thread == Thread.currentThread();
  }

  /** The sink of the next level, once there has been one. */
  @Nullable LevelSink below;

  /** Returns a new sink for the same kernel and lambdas. */
  abstract LevelSink another();

  /** Returns the sink for a child of the present node. */
  @SuppressWarnings("NullAway") // The slow path sets it.
  final LevelSink below(boolean reuse) {
    if (below == null || !reuse) {
      OutOfLine.call(ADD_BELOW, this, null);
    }
    return below;
  }
}
