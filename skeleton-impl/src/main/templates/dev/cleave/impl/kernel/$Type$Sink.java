package dev.cleave.impl.kernel;

import dev.cleave.Recursion;
import dev.cleave.Threshold;
import dev.cleave.impl.jit.OutOfLine;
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
  private $type$ unmerged;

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

  // As in a PairKernel, each try is around one lambda, and all boxing is out of line.
  private $type$ expand(Object problem, int level) {
    this.level = level;
    SinkKernel control = kernel;
    control.divides++;
    try {
      total = Kernel.or(START, start).of(problem);
    } catch (Throwable t) {
      failed(t, Lambda.COMBINE, problem);
      return $zero$;
    }
    mode = level < control.limit && control.budget > 0 ? SOLVING : COLLECTING;
    try {
      Kernel.or(CHILDREN, children).emit(problem, this);
    } catch (Throwable t) {
      mode = CLOSED;
      failed(t, Lambda.DIVIDE, problem);
      return $zero$;
    }
    boolean solvedAll = mode == SOLVING;
    mode = CLOSED;
    if (!solvedAll) {
      OutOfLine.call(CLOSE, this, problem);
    }
    return total;
  }

  @Override
  public void accept(Object child) {
    if (!isOpen()) {
      throw misused(child);
    }
    try {
      if (mode == SOLVING && child != null) {
        mode = CLOSED;
        mode = solveAndMerge(child) ? SOLVING : COLLECTING;
      } else {
        OutOfLine.call(DEFER, this, child);
      }
    } catch (Throwable t) {
      // With no call, which could overflow the stack again.
      failure = failure == null ? t : failure;
      mode = COLLECTING;
      kernel.limit = Kernel.ALERTED;
    }
  }

  /** Returns false if the kernel must unwind instead. */
  private boolean solveAndMerge(Object child) {
    SinkKernel control = kernel;
    control.budget--;
    $type$ result = solve(child);
    if (control.limit == Kernel.ALERTED) {
      unmerged = result;
      OutOfLine.call(KEEP, this, null);
      return false;
    }
    try {
      total = Kernel.or(MERGE, merge).merge(total, result);
      return true;
    } catch (Throwable t) {
      mergeFailed(t);
      return false;
    }
  }

  private $type$ solve(Object child) {
    boolean isLeaf;
    try {
      isLeaf = isLeaf(child);
    } catch (Throwable t) {
      kernel.fail(t, Lambda.THRESHOLD, level + 1, child);
      return $zero$;
    }
    if (!isLeaf) {
      return (($Type$Sink) below(HOT)).expand(child, level + 1);
    }
    try {
      return Kernel.or(BASE, base).of(child);
    } catch (Throwable t) {
      kernel.fail(t, Lambda.BASE, level + 1, child);
      return $zero$;
    }
  }

  @Override
  @Nullable Object boxedTotal() {
    return total;
  }

  @Override
  @Nullable Object boxedResult() {
    return unmerged;
  }

  @Override
  @Nullable Object mergeBoxed(@Nullable Object total, @Nullable Object result) throws Exception {
    return Kernel.or(MERGE, merge).merge(($Boxed$) total, ($Boxed$) result);
  }
}
