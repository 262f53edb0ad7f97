package dev.cleave.impl.kernel;

import dev.cleave.IndexRange;
import dev.cleave.Recursion;
import dev.cleave.internal.BrokenContracts;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * The recursion over a binary tree of ranges, to a result of $Type$. It makes objects only to
 * unwind.
 */
@SuppressWarnings({
  "cast",
  "NullAway",
  "UnusedVariable"
}) // What is needed, or may be null, depends on the type.
final class RangesTo$Type$Kernel extends Kernel implements Kernel.Factory {
  private static final $RangeLeaf$ BASE = constant(MethodHandles.lookup(), 0);
  private static final $Merge$ MERGE = constant(MethodHandles.lookup(), 1);
  private static final Recursion.OfRange.Split SPLIT = constant(MethodHandles.lookup(), 2);
  private static final Recursion.OfRange.IsLeaf THRESHOLD = constant(MethodHandles.lookup(), 3);

  // Keeps the counters off the cache line of the object after.
  @SuppressWarnings("unused")
  private long b0, b1, b2, b3, b4, b5;

  private final $RangeLeaf$ base;
  private final $Merge$ merge;
  private final Recursion.OfRange.Split split;
  private final Recursion.OfRange.IsLeaf threshold;

  RangesTo$Type$Kernel() {
    this(new Object[4], null);
  }

  private RangesTo$Type$Kernel(@Nullable Object[] lambdas, Owner owner) {
    super(owner);
    base = lambda(lambdas, 0);
    merge = lambda(lambdas, 1);
    split = lambda(lambdas, 2);
    threshold = lambda(lambdas, 3);
  }

  @Override
  public Kernel newKernel(@Nullable Object[] lambdas, Owner owner) {
    return new RangesTo$Type$Kernel(lambdas, owner);
  }

  private $type$ solve(int from, int to) throws Exception {
    $RangeLeaf$ leaf = or(BASE, base);
    $type$ result = $zero$;
    $solveRange$(from, to);
    return result;
  }

  private $type$ merge($type$ left, $type$ right, int from, int middle, int to) throws Exception {
    $Merge$ both = or(MERGE, merge);
    $type$ result = $zero$;
    $mergeRanges$($mergeArguments$);
    return result;
  }

  @Override
  @Nullable Object visit(Object problem, int level) {
    IndexRange range = (IndexRange) problem;
    Lambda calling = Lambda.THRESHOLD;
    try {
      if (or(THRESHOLD, threshold).test(range.from(), range.to())) {
        calling = Lambda.BASE;
        return solve(range.from(), range.to());
      }
    } catch (Throwable t) {
      return fail(t, calling, level, problem);
    }
    return resultOrUnwound(divide(range.from(), range.to(), level));
  }

  // A leaf is solved in its parent's frame, and so costs no call.
  private $type$ divide(int from, int to, int level) {
    divides++;
    Lambda calling = Lambda.DIVIDE;
    boolean inRight = false;
    int middle = from;
    try {
      middle = or(SPLIT, split).at(from, to);
      if (middle <= from || middle >= to) {
        throw BrokenContracts.splitOutside(from, middle, to);
      }
      if ((budget -= 2) < 0 || level >= limit) {
        return unwind(from, middle, to, level, $zero$, $zero$, 0);
      }
      $type$ left;
      calling = Lambda.THRESHOLD;
      if (or(THRESHOLD, threshold).test(from, middle)) {
        calling = Lambda.BASE;
        left = solve(from, middle);
      } else {
        left = divide(from, middle, level + 1);
      }
      if (limit == ALERTED) {
        return unwind(from, middle, to, level, left, $zero$, 1);
      }
      $type$ right;
      inRight = true;
      calling = Lambda.THRESHOLD;
      if (or(THRESHOLD, threshold).test(middle, to)) {
        calling = Lambda.BASE;
        right = solve(middle, to);
      } else {
        right = divide(middle, to, level + 1);
      }
      if (limit == ALERTED) {
        return unwind(from, middle, to, level, left, right, 2);
      }
      calling = Lambda.COMBINE;
      return merge(left, right, from, middle, to);
    } catch (Throwable t) {
      return failed(t, calling, from, middle, to, inRight, level);
    }
  }

  private $type$ unwind(
      int from, int middle, int to, int level, $type$ left, $type$ right, int started) {
    Object[] slots = {
      started == 0 ? new IndexRange(from, middle) : left,
      started < 2 ? new IndexRange(middle, to) : right
    };
    if (started > 0) {
      slots[started - 1] = resultOrUnwound(slots[started - 1]);
    }
    budget += 2 - started;
    unwound =
        unwind(
            new Join.Carrying(new IndexRange(from, to), depthOf(level), slots, started, middle),
            level);
    return $zero$;
  }

  private $type$ failed(
      Throwable thrown, Lambda lambda, int from, int middle, int to, boolean inRight, int level) {
    if (lambda == Lambda.THRESHOLD || lambda == Lambda.BASE) {
      fail(
          thrown,
          lambda,
          level + 1,
          inRight ? new IndexRange(middle, to) : new IndexRange(from, middle));
    } else {
      fail(thrown, lambda, level, new IndexRange(from, to));
    }
    return $zero$;
  }

  @Override
  public @Nullable Object combine(Join join) {
    IndexRange range = (IndexRange) join.problem();
    int middle = (Integer) ((Join.Carrying) join).carried();
    try {
      return merge(
          ($Boxed$) join.slots[0], ($Boxed$) join.slots[1], range.from(), middle, range.to());
    } catch (Throwable t) {
      return fail(t, Lambda.COMBINE, levelOf(join), range);
    }
  }
}
