package dev.cleave.impl.kernel;

import dev.cleave.impl.jit.ClassCopies;
import dev.cleave.impl.sync.Alertable;
import java.lang.invoke.MethodHandles;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One worker's means of running a skeleton's lambdas.
 *
 * <p>A run recurses with no tasks, queues or atomics until it has a result, or until its budget of
 * problems is spent, its frames are used up, or some thread raises its alert. Then each frame
 * returns a {@link Join} in place of a result, and the worker gets a chain of them.
 *
 * <p>This class has the state and the slow paths. The recursion is in a subclass, which a hot
 * skeleton gets a copy of. A copy cannot be named, so such a class must have no lambdas or nested
 * classes, and no field or signature of its own type.
 */
public abstract class Kernel extends KernelPadding implements Alertable {
  /** The worker that a kernel belongs to. The kernel calls it on the worker's own thread. */
  public interface Owner {
    /** Hears what a lambda threw, perhaps with the heap full. */
    void failed(Throwable thrown, Lambda lambda, int depth, Object problem);

    /**
     * Queues the second of a frame's two children, and returns where to get the frame's join,
     * should the child not be taken back.
     */
    Supplier<Join> queueSecond(Object problem, int depth, Object second);

    /** Takes back the task queued last. Returns false if it has been stolen. */
    boolean takeBack();
  }

  /** A blank instance of a class that may be copied. It exists only to make others of its class. */
  public interface Factory {
    Kernel newKernel(@Nullable Object[] lambdas, Owner owner);
  }

  /** The most levels of recursion in one run. They fit easily in a stack of 256 KB. */
  public static final int MAX_FRAMES = 96;

  static final int ALERTED = 0;

  final Owner owner;

  /**
   * The level at which frames stop descending: {@link #MAX_FRAMES}, or {@link #ALERTED} to make
   * them all unwind. Any thread lowers it, and only the owner restores it. A run that may use fewer
   * frames starts at a higher level, so one comparison serves the stack and the alert.
   */
  volatile int limit = MAX_FRAMES;

  /** The problems that may still be started. */
  int budget;

  long divides;

  private int granted;
  private int startLevel;

  /** What to add to a level to get a depth in the tree. */
  private int levelToDepth;

  Kernel(Owner owner) {
    this.owner = owner;
  }

  /** Returns the lambda at {@code index}, as the type that the kernel knows it to have. */
  @SuppressWarnings({"unchecked", "NullAway", "TypeParameterUnusedInFormals"})
  static <T> T lambda(@Nullable Object[] lambdas, int index) {
    return (T) lambdas[index];
  }

  /**
   * Returns the lambda at {@code index} if it is a constant of the class that {@code copy} is in.
   */
  @SuppressWarnings("TypeParameterUnusedInFormals")
  static <T> @Nullable T constant(MethodHandles.Lookup copy, int index) {
    return copy.lookupClass().isHidden()
        ? Kernel.<T>lambda(ClassCopies.dataOf(copy, Object[].class), index)
        : null;
  }

  /** Returns {@code constant} if there is one. The JIT decides that once, and drops the other. */
  static <T> T or(@Nullable T constant, T own) {
    return constant != null ? constant : own;
  }

  abstract @Nullable Object visit(Object problem, int level);

  abstract @Nullable Object visitEagerly(Object problem, int level);

  abstract @Nullable Object combine(Object problem, int level, @Nullable Object[] results);

  /** Owner only. Returns the result of a join whose children are all done. */
  public final @Nullable Object combine(Join join) {
    return combine(join.problem(), join.depth() - levelToDepth, join.slots);
  }

  /**
   * Owner only. Returns the result of {@code problem}, or a {@link Join} if it is not finished.
   *
   * @param frames how many levels below the problem may run as calls; with 0 it is only divided
   * @param eagerly whether each frame queues its second child before it starts on the first
   */
  public final @Nullable Object run(Object problem, int depth, int frames, boolean eagerly) {
    startLevel = MAX_FRAMES - frames;
    levelToDepth = depth - startLevel;
    budget--;
    return eagerly ? visitEagerly(problem, startLevel) : visit(problem, startLevel);
  }

  @Override
  public final void alert() {
    if (limit != ALERTED) {
      limit = ALERTED;
    }
  }

  @Override
  public final boolean isAlerted() {
    return limit == ALERTED;
  }

  /** Owner only. Returns whether the kernel needs a new {@link #grant} before it runs more. */
  public final boolean isDue() {
    return budget <= 0 || limit == ALERTED;
  }

  /** Owner only. Clears the alert and the counts, and allows {@code problems} more to start. */
  public final void grant(int problems) {
    if (limit == ALERTED) {
      limit = MAX_FRAMES;
    }
    granted = problems;
    budget = problems;
    divides = 0;
  }

  /** Owner only. Returns the problems started since the last grant. */
  public final long problems() {
    return (long) granted - budget;
  }

  /** Owner only. Returns the problems divided since the last grant. */
  public final long divides() {
    return divides;
  }

  /** Moves a frame to the heap, and makes the frames above it follow. */
  final Join suspend(Object problem, int level, @Nullable Object[] slots, int started) {
    budget += slots.length - started;
    return unwind(new Join(problem, depthOf(level), slots, started), level);
  }

  final int depthOf(int level) {
    return level + levelToDepth;
  }

  final Join unwind(Join frame, int level) {
    if (level > startLevel) {
      alert();
    }
    return frame;
  }

  /** Reports a failure. The alert keeps the null that stands for the result from being used. */
  final @Nullable Object fail(Throwable thrown, Lambda lambda, int level, Object problem) {
    owner.failed(thrown, lambda, depthOf(level), problem);
    alert();
    return null;
  }
}

/** Keeps a kernel's counters, written at every divide, off the cache line of the object before. */
@SuppressWarnings("unused")
abstract class KernelPadding {
  int gap;
  long a0, a1, a2, a3, a4, a5;
}
