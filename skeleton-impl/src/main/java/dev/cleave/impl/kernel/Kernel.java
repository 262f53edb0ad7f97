package dev.cleave.impl.kernel;

import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One worker's means of running a skeleton's lambdas.
 *
 * <p>A run recurses with no tasks, queues or atomics until it has a result, or until its budget of
 * problems is spent, its frames are used up, or some thread raises its alert. Then each frame
 * returns a {@link Join} in place of a result, and the worker gets a chain of them.
 *
 * <p>This class has the state and the slow paths. The recursion is in {@link RecursiveKernel}.
 */
public abstract class Kernel extends KernelPadding {
  /** The most levels of recursion in one run. They fit easily in a stack of 256 KB. */
  public static final int MAX_FRAMES = 96;

  static final int ALERTED = 0;

  /** Stands for the result of a problem that must be divided. */
  static final Object NO_LEAF = new Object();

  /** The slots of every dead end: a problem that divides into nothing. */
  static final @Nullable Object[] NO_SLOTS = {};

  private static final Class<?> AS_LIST = Arrays.asList(1, 2, 3).getClass();
  private static final Class<?> LIST_OF = List.of(1, 2, 3).getClass();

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

  /** Returns {@code skeleton} as a kernel sees it. */
  @SuppressWarnings("unchecked") // A kernel only hands a lambda what another one returned.
  public static Skeleton<Object, @Nullable Object> erase(Skeleton<?, ?> skeleton) {
    return (Skeleton<Object, @Nullable Object>) skeleton;
  }

  /** Returns a new kernel of this class. */
  abstract Kernel copy(Skeleton<Object, @Nullable Object> skeleton, Owner owner);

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

  /** Any thread. Makes the kernel return as soon as the lambda that it is in does. */
  public final void alert() {
    if (limit != ALERTED) {
      limit = ALERTED;
    }
  }

  /** Any thread. Returns whether there has been an alert since the last {@link #grant}. */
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

  /**
   * Returns whether {@code toArray} is the best way to read a list. It is for the JDK's lists over
   * an array, where it spares the collector's barrier on each element. A view is faster through
   * {@code get}, and another library's list may hand out its own array, or one of a narrower type.
   */
  static boolean copiesInBulk(List<?> list) {
    Class<?> type = list.getClass();
    return type == ArrayList.class || type == AS_LIST || type == LIST_OF;
  }

  /** Returns a copy of what {@code divide} returned, for an engine that calls it by itself. */
  public static List<Object> checkedChildren(@Nullable List<Object> children) {
    List<Object> copy = new ArrayList<>(checkList(children));
    if (copy.contains(null)) {
      throw nullSubproblem(copy.indexOf(null));
    }
    return copy;
  }

  /** Returns the failure of a tree that is deeper than it may be. */
  public static SkeletonException tooDeep(int maxDepth) {
    return new SkeletonException(
        "the tree is deeper than maxDepth ("
            + maxDepth
            + "): most likely divide does not shrink its problem, or threshold is never true");
  }

  static List<Object> checkList(@Nullable List<Object> children) {
    if (children == null) {
      throw new SkeletonException("divide returned null instead of a list");
    }
    return children;
  }

  static SkeletonException nullSubproblem(int index) {
    return new SkeletonException("divide returned a null subproblem at index " + index);
  }
}
