package dev.cleave.impl.kernel;

import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import java.util.Objects;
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
  static {
    // The first failure may find the heap full, and a class that fails to initialise stays broken.
    Objects.requireNonNull(Lambda.BASE);
  }

  private final FailureHandler handler;

  /** Makes every frame unwind. Any thread sets it, and only the owner clears it. */
  volatile boolean alerted;

  /** The problems that may still be started. */
  int budget;

  /** The depth at which this run has no frames left. */
  int floor;

  long divides;

  private int granted;
  private int startDepth;

  Kernel(FailureHandler handler) {
    this.handler = handler;
  }

  /** Returns {@code skeleton} as a kernel sees it. */
  @SuppressWarnings("unchecked") // A kernel only hands a lambda what another one returned.
  public static Skeleton<Object, @Nullable Object> erase(Skeleton<?, ?> skeleton) {
    return (Skeleton<Object, @Nullable Object>) skeleton;
  }

  /** Returns a new kernel of this class. */
  abstract Kernel copy(Skeleton<Object, @Nullable Object> skeleton, FailureHandler handler);

  abstract @Nullable Object visit(Object problem, int depth);

  /** Owner only. Returns the result of a join whose children are all done. */
  public abstract @Nullable Object combine(Join join);

  /**
   * Owner only. Returns the result of {@code problem}, or a {@link Join} if it is not finished.
   *
   * @param frames how many levels below the problem may run as calls; with 0 it is only divided
   */
  public final @Nullable Object run(Object problem, int depth, int frames) {
    startDepth = depth;
    floor = depth + frames;
    budget--;
    return visit(problem, depth);
  }

  /** Any thread. Makes the kernel return as soon as the lambda that it is in does. */
  public final void alert() {
    if (!alerted) {
      alerted = true;
    }
  }

  /** Owner only. Returns whether the kernel needs a new {@link #grant} before it runs more. */
  public final boolean isDue() {
    return budget <= 0 || alerted;
  }

  /** Owner only. Clears the alert and the counts, and allows {@code problems} more to start. */
  public final void grant(int problems) {
    if (alerted) {
      alerted = false;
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
  final Join suspend(Object problem, int depth, @Nullable Object[] slots, int started) {
    budget += slots.length - started;
    if (depth > startDepth) {
      alert();
    }
    return new Join(problem, depth, slots, started);
  }

  final Join suspend(
      Object problem, int depth, @Nullable Object first, @Nullable Object second, int started) {
    return suspend(problem, depth, new @Nullable Object[] {first, second}, started);
  }

  /** Reports a failure. The alert keeps the null that stands for the result from being used. */
  final @Nullable Object fail(Throwable thrown, Lambda lambda, int depth, Object problem) {
    handler.failed(thrown, lambda, depth, problem);
    alert();
    return null;
  }

  static SkeletonException nullList() {
    return new SkeletonException("divide returned null instead of a list");
  }

  static SkeletonException nullSubproblem(int index) {
    return new SkeletonException("divide returned a null subproblem at index " + index);
  }
}
