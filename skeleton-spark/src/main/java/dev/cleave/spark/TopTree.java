package dev.cleave.spark;

import dev.cleave.CurrentJob;
import dev.cleave.FailureSite;
import dev.cleave.Skeleton;
import dev.cleave.spi.EngineSupport;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * The driver's part of the tree: the frontier of unstarted problems, and their open ancestors.
 * Links point up only, so a node goes, with its children's results, once it is combined.
 */
final class TopTree {
  /** Where a result goes. The root's has no parent. */
  record Slot(@Nullable Open parent, int index) {
    int depth() {
      return parent == null ? 0 : parent.depth + 1;
    }

    /** Returns its part of the job, if every problem splits evenly. */
    double share() {
      return parent == null ? 1 : parent.childShare;
    }

    /** Returns the part of the job that lies to its left. Deep neighbours may tie. */
    double position() {
      return parent == null ? 0 : parent.position + index * parent.childShare;
    }
  }

  record Pending(Object problem, Slot slot) {}

  static final class Open {
    private final Object problem;
    private final Slot slot;
    private final int depth;
    private final double childShare;
    private final double position;
    private final @Nullable Object[] results;
    private int missing;

    private Open(Object problem, Slot slot, int children) {
      this.problem = problem;
      this.slot = slot;
      depth = slot.depth();
      childShare = slot.share() / children;
      position = slot.position();
      results = new Object[children];
      missing = children;
    }
  }

  final Deque<Pending> frontier = new ArrayDeque<>();
  private final Skeleton<Object, @Nullable Object> skeleton;
  private final int maxDepth;
  private boolean solved;
  private @Nullable Object result;
  private double progress;

  TopTree(Skeleton<Object, @Nullable Object> skeleton, Object problem, int maxDepth) {
    this.skeleton = skeleton;
    this.maxDepth = maxDepth;
    frontier.add(new Pending(problem, new Slot(null, 0)));
  }

  boolean isSolved() {
    return solved;
  }

  @Nullable Object result() {
    return result;
  }

  double progress() {
    return progress;
  }

  /**
   * Empties the frontier, leftmost problem first. Working in that order keeps the frontier small,
   * and lets a search reach what plain recursion would, however endless the tree is to its right.
   */
  List<Pending> takeFrontier() {
    List<Pending> all = new ArrayList<>(frontier);
    frontier.clear();
    all.sort(Comparator.comparingDouble(pending -> pending.slot().position()));
    return all;
  }

  /** Divides breadth first until the frontier has {@code wanted} problems. Returns how often. */
  int expand(int wanted) {
    List<Pending> leaves = new ArrayList<>();
    int divides = 0;
    // A chain never gets wider, and is the executors' to walk.
    while (!frontier.isEmpty()
        && frontier.size() + leaves.size() < wanted
        && divides < 4 * wanted
        && !CurrentJob.isStopped()) {
      Pending next = frontier.remove();
      Object problem = next.problem();
      if (call("threshold", next, () -> skeleton.threshold().isBaseCase(problem))) {
        leaves.add(next);
      } else if (!CurrentJob.isStopped()) {
        divides++;
        addChildren(
            next,
            call(
                "divide",
                next,
                () -> EngineSupport.checkedChildren(skeleton.divide().divide(problem))));
      }
    }
    frontier.addAll(leaves);
    return divides;
  }

  private void addChildren(Pending parent, List<Object> children) {
    Open open = open(parent.slot(), parent.problem(), children.size());
    for (int i = 0; i < children.size(); i++) {
      frontier.add(new Pending(children.get(i), new Slot(open, i)));
    }
    if (children.isEmpty() && !CurrentJob.isStopped()) {
      fill(parent.slot(), combine(open));
    }
  }

  /** Returns the node of a problem that has been divided. */
  Open open(Slot slot, Object problem, int children) {
    if (children > 0 && slot.depth() >= maxDepth) {
      throw new LambdaFailure(
          EngineSupport.tooDeep(maxDepth), FailureSite.of("divide", slot.depth(), problem));
    }
    return new Open(problem, slot, children);
  }

  /** Puts a result in its slot, and combines upward for as long as it was the last. */
  void fill(Slot slot, @Nullable Object value) {
    progress += slot.share();
    for (Open open = slot.parent(); open != null; open = slot.parent()) {
      open.results[slot.index()] = value;
      if (--open.missing > 0 || CurrentJob.isStopped()) {
        return;
      }
      value = combine(open);
      slot = open.slot;
    }
    solved = true;
    result = value;
  }

  @SuppressWarnings("NullAway") // A stream's list holds nulls as any other value.
  private @Nullable Object combine(Open open) {
    List<@Nullable Object> results = Arrays.stream(open.results).toList();
    return call(
        "combine",
        new Pending(open.problem, open.slot),
        () -> skeleton.combine().combine(open.problem, results));
  }

  private static <T extends @Nullable Object> T call(String name, Pending at, Callable<T> lambda) {
    try {
      return lambda.call();
    } catch (Throwable t) {
      throw new LambdaFailure(t, FailureSite.of(name, at.slot().depth(), at.problem()));
    }
  }
}
