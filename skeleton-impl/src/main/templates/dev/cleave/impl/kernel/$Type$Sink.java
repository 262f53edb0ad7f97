package dev.cleave.impl.kernel;

import dev.cleave.Recursion;
import dev.cleave.Threshold;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** The recursion of a {@link SinkKernel}, to a result of $Type$. It boxes only to unwind. */
@SuppressWarnings({"cast", "NullAway"}) // What is needed, or may be null, depends on the type.
final class $Type$Sink extends SinkKernel.FoldSink implements Kernel.Factory {
  private static final boolean HOT = MethodHandles.lookup().lookupClass().isHidden();
  private static final $Value$ BASE = Kernel.constant(MethodHandles.lookup(), 0);
  private static final $Value$ START = Kernel.constant(MethodHandles.lookup(), 1);
  private static final $Merge$ MERGE = Kernel.constant(MethodHandles.lookup(), 2);
  private static final Recursion.Children<Object> CHILDREN =
      Kernel.constant(MethodHandles.lookup(), 3);
  private static final Threshold<Object> THRESHOLD = Kernel.constant(MethodHandles.lookup(), 4);

  private final @Nullable Object[] lambdas;
  private final $Value$ base;
  private final $Value$ start;
  private final $Merge$ merge;
  private final Recursion.Children<Object> children;
  private final @Nullable Threshold<Object> threshold;

  private $type$ total;

  $Type$Sink() {
    this(new Object[5], null);
  }

  private $Type$Sink(@Nullable Object[] lambdas, SinkKernel kernel) {
    super(kernel);
    this.lambdas = lambdas;
    base = Kernel.lambda(lambdas, 0);
    start = Kernel.lambda(lambdas, 1);
    merge = Kernel.lambda(lambdas, 2);
    children = Kernel.lambda(lambdas, 3);
    threshold = Kernel.lambda(lambdas, 4);
  }

  @Override
  public Kernel newKernel(@Nullable Object[] lambdas, Kernel.Owner owner) {
    SinkKernel made = new SinkKernel(owner);
    made.top = new $Type$Sink(lambdas, made);
    return made;
  }

  @Override
  LevelSink another() {
    return new $Type$Sink(lambdas, kernel);
  }

  private boolean isLeaf(Object problem) throws Exception {
    Threshold<Object> isLeaf = Kernel.or(THRESHOLD, threshold);
    return isLeaf != null && isLeaf.isBaseCase(problem);
  }

  @Override
  @Nullable Object visit(Object problem, int level) {
    Lambda calling = Lambda.THRESHOLD;
    try {
      if (isLeaf(problem)) {
        calling = Lambda.BASE;
        return Kernel.or(BASE, base).of(problem);
      }
    } catch (Throwable t) {
      return kernel.fail(t, calling, level, problem);
    }
    return kernel.resultOrUnwound((($Type$Sink) below(HOT)).expand(problem, level));
  }

  private $type$ expand(Object problem, int level) {
    this.level = level;
    kernel.divides++;
    Lambda calling = Lambda.COMBINE;
    try {
      total = Kernel.or(START, start).of(problem);
      calling = Lambda.DIVIDE;
      open = true;
      Kernel.or(CHILDREN, children).emit(problem, this);
      open = false;
    } catch (Throwable t) {
      open = false;
      if (failure != null) {
        close(problem, null);
      }
      failure = t;
      failedIn = calling;
    }
    if (rest != null || failure != null) {
      close(problem, total);
    }
    return total;
  }

  @Override
  public void accept(Object child) {
    if (!open || thread != Thread.currentThread()) {
      throw misused(child);
    }
    open = false;
    SinkKernel control = kernel;
    Lambda calling = Lambda.DIVIDE;
    try {
      if (level >= control.limit || control.budget <= 0 || child == null) {
        defer(child);
      } else {
        control.budget--;
        $type$ result;
        calling = Lambda.THRESHOLD;
        if (isLeaf(child)) {
          calling = Lambda.BASE;
          result = Kernel.or(BASE, base).of(child);
        } else {
          result = (($Type$Sink) below(HOT)).expand(child, level + 1);
        }
        calling = Lambda.COMBINE;
        if (control.limit == Kernel.ALERTED) {
          keep(result);
        } else {
          total = Kernel.or(MERGE, merge).merge(total, result);
        }
      }
    } catch (Throwable t) {
      // First without a call, which could overflow the stack again.
      if (failure == null) {
        failure = t;
        failedIn = calling;
      }
      control.limit = Kernel.ALERTED;
      if (calling == Lambda.THRESHOLD || calling == Lambda.BASE) {
        try {
          childFailed(t, calling, child);
        } catch (StackOverflowError again) {
          // It is reported when this node ends.
        }
      }
    }
    open = true;
  }

  @Override
  @Nullable Object mergeBoxed(@Nullable Object total, @Nullable Object result) throws Exception {
    return Kernel.or(MERGE, merge).merge(($Boxed$) total, ($Boxed$) result);
  }
}
