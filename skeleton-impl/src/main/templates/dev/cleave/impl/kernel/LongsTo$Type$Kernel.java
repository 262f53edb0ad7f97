package dev.cleave.impl.kernel;

import dev.cleave.Recursion;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** The recursion over a binary tree of longs, to a result of $Type$. It boxes only to unwind. */
@SuppressWarnings({"cast", "NullAway"}) // What is needed, or may be null, depends on the type.
final class LongsTo$Type$Kernel extends Kernel implements Kernel.Factory {
  private static final $LongsLeaf$ BASE = constant(MethodHandles.lookup(), 0);
  private static final $Merge$ MERGE = constant(MethodHandles.lookup(), 1);
  private static final Recursion.OfLong.Child LEFT = constant(MethodHandles.lookup(), 2);
  private static final Recursion.OfLong.Child RIGHT = constant(MethodHandles.lookup(), 3);
  private static final Recursion.OfLong.IsLeaf THRESHOLD = constant(MethodHandles.lookup(), 4);

  // Keeps the counters off the cache line of the object after.
  @SuppressWarnings("unused")
  private long b0, b1, b2, b3, b4, b5;

  private final $LongsLeaf$ base;
  private final $Merge$ merge;
  private final Recursion.OfLong.Child left;
  private final Recursion.OfLong.Child right;
  private final Recursion.OfLong.IsLeaf threshold;

  LongsTo$Type$Kernel() {
    this(new Object[5], null);
  }

  private LongsTo$Type$Kernel(@Nullable Object[] lambdas, Owner owner) {
    super(owner);
    base = lambda(lambdas, 0);
    merge = lambda(lambdas, 1);
    left = lambda(lambdas, 2);
    right = lambda(lambdas, 3);
    threshold = lambda(lambdas, 4);
  }

  @Override
  public Kernel newKernel(@Nullable Object[] lambdas, Owner owner) {
    return new LongsTo$Type$Kernel(lambdas, owner);
  }

  @Override
  @Nullable Object visit(Object problem, int level) {
    long n = (Long) problem;
    Lambda calling = Lambda.THRESHOLD;
    try {
      if (or(THRESHOLD, threshold).test(n)) {
        calling = Lambda.BASE;
        return or(BASE, base).of(n);
      }
    } catch (Throwable t) {
      return fail(t, calling, level, problem);
    }
    return resultOrUnwound(split(n, level));
  }

  // A leaf is solved in its parent's frame, and so costs no call.
  private $type$ split(long n, int level) {
    divides++;
    Lambda calling = Lambda.DIVIDE;
    long child = n;
    try {
      child = or(LEFT, left).of(n);
      long second = or(RIGHT, right).of(n);
      if ((budget -= 2) < 0 || level >= limit) {
        return unwind(n, level, child, second, 0);
      }
      $type$ leftResult;
      calling = Lambda.THRESHOLD;
      if (or(THRESHOLD, threshold).test(child)) {
        calling = Lambda.BASE;
        leftResult = or(BASE, base).of(child);
      } else {
        leftResult = split(child, level + 1);
      }
      if (limit == ALERTED) {
        return unwind(n, level, resultOrUnwound(leftResult), second, 1);
      }
      $type$ rightResult;
      child = second;
      calling = Lambda.THRESHOLD;
      if (or(THRESHOLD, threshold).test(child)) {
        calling = Lambda.BASE;
        rightResult = or(BASE, base).of(child);
      } else {
        rightResult = split(child, level + 1);
      }
      if (limit == ALERTED) {
        return unwind(n, level, leftResult, resultOrUnwound(rightResult), 2);
      }
      calling = Lambda.COMBINE;
      return or(MERGE, merge).merge(leftResult, rightResult);
    } catch (Throwable t) {
      return failed(t, calling, n, child, level);
    }
  }

  private $type$ unwind(
      long n, int level, @Nullable Object first, @Nullable Object second, int started) {
    unwound = suspend(n, level, new Object[] {first, second}, started);
    return $zero$;
  }

  private $type$ failed(Throwable thrown, Lambda lambda, long n, long child, int level) {
    boolean inChild = lambda == Lambda.THRESHOLD || lambda == Lambda.BASE;
    fail(thrown, lambda, inChild ? level + 1 : level, inChild ? child : n);
    return $zero$;
  }

  @Override
  public @Nullable Object combine(Join join) {
    try {
      return or(MERGE, merge).merge(($Boxed$) join.slots[0], ($Boxed$) join.slots[1]);
    } catch (Throwable t) {
      return fail(t, Lambda.COMBINE, levelOf(join), join.problem());
    }
  }
}
