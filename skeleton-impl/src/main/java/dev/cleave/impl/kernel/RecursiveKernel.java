package dev.cleave.impl.kernel;

import static java.util.Objects.requireNonNull;

import dev.cleave.Base;
import dev.cleave.Divide;
import dev.cleave.ProblemCombine;
import dev.cleave.Skeleton;
import dev.cleave.Threshold;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * The recursion. A hot skeleton gets a {@linkplain ClassCopies copy} of this class, in which each
 * call to a lambda has seen one class only, and inlines.
 *
 * <p>A copy cannot be named, so this class must have no lambdas or nested classes, and no field or
 * signature of its own type. A frame reads the alert after each child, so it starts no lambda after
 * a stop, and never takes a {@link Join} for a result.
 */
final class RecursiveKernel extends Kernel {
  // Keeps the counters off the cache line of the object after.
  @SuppressWarnings("unused")
  private long b0, b1, b2, b3, b4, b5;

  private final Divide<Object> divide;
  private final ProblemCombine<Object, @Nullable Object> combine;
  private final Base<Object, @Nullable Object> base;
  private final Threshold<Object> threshold;

  RecursiveKernel(Skeleton<Object, @Nullable Object> skeleton, FailureHandler handler) {
    super(handler);
    divide = skeleton.divide();
    combine = skeleton.combine();
    base = skeleton.base();
    threshold = skeleton.threshold();
  }

  @Override
  Kernel copy(Skeleton<Object, @Nullable Object> skeleton, FailureHandler handler) {
    return new RecursiveKernel(skeleton, handler);
  }

  @Override
  @Nullable Object visit(Object problem, int depth) {
    boolean isLeaf;
    try {
      isLeaf = threshold.isBaseCase(problem);
    } catch (Throwable t) {
      return fail(t, Lambda.THRESHOLD, depth, problem);
    }
    if (!isLeaf) {
      return split(problem, depth);
    }
    try {
      return base.solve(problem);
    } catch (Throwable t) {
      return fail(t, Lambda.BASE, depth, problem);
    }
  }

  private @Nullable Object split(Object problem, int depth) {
    divides++;
    Object left;
    Object right;
    @Nullable Object[] slots = null;
    try {
      List<Object> children = divide.divide(problem);
      if (children == null) {
        throw nullList();
      }
      if (children.size() == 2) {
        left = children.get(0);
        right = children.get(1);
        if (left == null || right == null) {
          throw nullSubproblem(left == null ? 0 : 1);
        }
      } else {
        slots = toSlots(children);
        left = right = problem;
      }
    } catch (Throwable t) {
      return fail(t, Lambda.DIVIDE, depth, problem);
    }
    if (slots != null) {
      return visitAll(problem, depth, slots);
    }
    if ((budget -= 2) < 0 || depth == floor || alerted) {
      return suspend(problem, depth, left, right, 0);
    }
    Object first = visit(left, depth + 1);
    if (alerted) {
      return suspend(problem, depth, first, right, 1);
    }
    Object second = visit(right, depth + 1);
    if (alerted) {
      return suspend(problem, depth, first, second, 2);
    }
    return combine(problem, depth, new ResultList.Pair(first, second));
  }

  private @Nullable Object visitAll(Object problem, int depth, @Nullable Object[] slots) {
    if ((budget -= slots.length) < 0 || depth == floor || alerted) {
      return suspend(problem, depth, slots, 0);
    }
    for (int i = 0; i < slots.length; i++) {
      slots[i] = visit(requireNonNull(slots[i]), depth + 1);
      if (alerted) {
        return suspend(problem, depth, slots, i + 1);
      }
    }
    return combine(problem, depth, new ResultList.Many(slots));
  }

  @Override
  public @Nullable Object combine(Join join) {
    return combine(join.problem(), join.depth(), ResultList.of(join.slots));
  }

  private @Nullable Object combine(Object problem, int depth, List<@Nullable Object> results) {
    try {
      return combine.combine(problem, results);
    } catch (Throwable t) {
      return fail(t, Lambda.COMBINE, depth, problem);
    }
  }

  private static @Nullable Object[] toSlots(List<Object> children) {
    List<Object> indexed = children instanceof RandomAccess ? children : new ArrayList<>(children);
    @Nullable Object[] slots = new Object[indexed.size()];
    for (int i = 0; i < slots.length; i++) {
      if ((slots[i] = indexed.get(i)) == null) {
        throw nullSubproblem(i);
      }
    }
    return slots;
  }
}
