package dev.cleave.impl.kernel;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.Recursion;
import dev.cleave.Threshold;
import dev.cleave.internal.BrokenContracts;
import dev.cleave.internal.Search;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * The recursion of a {@link SearchKernel}. It is copied as a {@link Kernel} is, by the same rules.
 */
@SuppressWarnings(
    "NullAway") // The lambdas that a search lacks are null, and so is a blank's kernel.
public final class SearchSink extends SearchKernel.Sink implements SearchKernel.Factory {
  private static final boolean HOT = MethodHandles.lookup().lookupClass().isHidden();
  private static final Recursion.Condition<Object> GOAL =
      Kernel.constant(MethodHandles.lookup(), 0);
  private static final Recursion.DoubleValue<Object> VALUE =
      Kernel.constant(MethodHandles.lookup(), 1);
  private static final Recursion.DoubleValue<Object> BOUND =
      Kernel.constant(MethodHandles.lookup(), 2);
  private static final Recursion.Children<Object> CHILDREN =
      Kernel.constant(MethodHandles.lookup(), 3);
  private static final Recursion.OrderedChildren<Object> ORDERED =
      Kernel.constant(MethodHandles.lookup(), 4);
  private static final Threshold<Object> THRESHOLD = Kernel.constant(MethodHandles.lookup(), 5);

  private final @Nullable Object[] lambdas;
  private final Recursion.Condition<Object> goal;
  private final Recursion.DoubleValue<Object> value;
  private final Recursion.DoubleValue<Object> bound;
  private final Recursion.Children<Object> children;
  private final Recursion.OrderedChildren<Object> ordered;
  private final Threshold<Object> threshold;

  /** Creates the factory. */
  public SearchSink() {
    this(new Object[6], null);
  }

  private SearchSink(@Nullable Object[] lambdas, SearchKernel kernel) {
    super(kernel);
    this.lambdas = lambdas;
    goal = Kernel.lambda(lambdas, 0);
    value = Kernel.lambda(lambdas, 1);
    bound = Kernel.lambda(lambdas, 2);
    children = Kernel.lambda(lambdas, 3);
    ordered = Kernel.lambda(lambdas, 4);
    threshold = Kernel.lambda(lambdas, 5);
  }

  @Override
  public SearchKernel newKernel(
      @Nullable Object[] lambdas, Search<?> search, int maxDepth, SearchKernel.Owner owner) {
    SearchKernel made = new SearchKernel(search, maxDepth, owner);
    made.top = new SearchSink(lambdas, made);
    return made;
  }

  @Override
  LevelSink another() {
    return new SearchSink(lambdas, kernel);
  }

  @Override
  public void accept(Object child) {
    offer(child);
  }

  @CanIgnoreReturnValue
  @Override
  public boolean offer(Object child) {
    if (!open || thread != Thread.currentThread()) {
      throw misused(child);
    }
    SearchKernel control = kernel;
    boolean wanted = false;
    open = false;
    try {
      if (!(ceiling <= control.cutOff)
          && (control.limit != Kernel.ALERTED || !control.owner.isStopped())) {
        wanted = consider(child, control);
      }
    } catch (Throwable t) {
      // With no call, which could overflow again. The program's code must not get to swallow it.
      control.unrecorded = t;
      control.limit = Kernel.ALERTED;
    }
    open = true;
    return wanted;
  }

  /** Prunes a child, searches it or keeps it for later. Returns false if it is pruned. */
  private boolean consider(Object child, SearchKernel control) {
    double most = ceiling;
    if (child == null) {
      control.fail(BrokenContracts.nullChild(), Lambda.DIVIDE, level + 1, "null", most);
      return true;
    }
    Recursion.DoubleValue<Object> limit = Kernel.or(BOUND, bound);
    if (limit != null) {
      try {
        double own = score(control.sign * limit.of(child), "bound");
        most = own < most ? own : most;
      } catch (Throwable t) {
        control.fail(t, Lambda.BOUND, level + 1, child, most);
        return true;
      }
      if (most <= control.cutOff) {
        control.budget--;
        return false;
      }
    }
    if (level >= control.limit || control.budget <= 0) {
      control.defer(child, level + 1, most);
    } else {
      control.budget--;
      enter(child, most);
    }
    return true;
  }

  private static double score(double score, String lambda) {
    if (Double.isNaN(score)) {
      throw BrokenContracts.notANumber(lambda);
    }
    return score;
  }

  @Override
  void enter(Object child, double most) {
    SearchKernel control = kernel;
    SearchSink next = (SearchSink) below(HOT);
    Lambda calling = Lambda.GOAL;
    try {
      if (Kernel.or(GOAL, goal).test(child)) {
        calling = Lambda.VALUE;
        Recursion.DoubleValue<Object> worth = Kernel.or(VALUE, value);
        double score = worth == null ? 0 : score(control.sign * worth.of(child), "value");
        if (!(score <= control.cutOff)) {
          control.owner.found(child, score);
        }
        if (most <= control.cutOff
            || (control.limit == Kernel.ALERTED && control.owner.isStopped())) {
          return;
        }
      }
      calling = Lambda.THRESHOLD;
      Threshold<Object> isLeaf = Kernel.or(THRESHOLD, threshold);
      if (isLeaf != null && isLeaf.isBaseCase(child)) {
        return;
      }
      calling = Lambda.DIVIDE;
      control.divides++;
      next.level = level + 1;
      next.ceiling = most;
      next.open = true;
      Recursion.Children<Object> plain = Kernel.or(CHILDREN, children);
      if (plain != null) {
        plain.emit(child, next);
      } else {
        Kernel.or(ORDERED, ordered).offer(child, next);
      }
      next.open = false;
    } catch (Throwable t) {
      next.open = false;
      control.fail(t, calling, level + 1, child, most);
    }
  }
}
