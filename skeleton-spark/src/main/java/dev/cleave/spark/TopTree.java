package dev.cleave.spark;

import dev.cleave.CurrentJob;
import dev.cleave.FailureSite;
import dev.cleave.Skeleton;
import dev.cleave.spi.EngineSupport;
import dev.cleave.spi.Piece;
import dev.cleave.spi.Slice;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * The driver's part of the tree: the frontier of unstarted problems, and their open ancestors.
 * Links point up only, so a node goes, with its children's results, once it is combined.
 */
final class TopTree implements Remainder {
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

  private final class Pending implements Part {
    private final Object problem;
    private final Slot slot;

    Pending(Object problem, Slot slot) {
      this.problem = problem;
      this.slot = slot;
    }

    @Override
    public Piece.Unstarted start() {
      return Piece.Unstarted.of(problem, slot.depth());
    }

    /** Goes through the reply in preorder, with no recursion, since it may be a million deep. */
    @Override
    public void graft(Piece reply) {
      Deque<Map.Entry<Slot, Piece>> next = new ArrayDeque<>(List.of(Map.entry(slot, reply)));
      while (!next.isEmpty()) {
        Slot place = next.getFirst().getKey();
        Piece piece = next.removeFirst().getValue();
        if (piece instanceof Piece.Divided divided) {
          Open open =
              new Open(divided.problem(), place, divided.children().size(), divided.partlyMerged());
          for (int i = divided.children().size() - 1; i >= 0; i--) {
            next.addFirst(Map.entry(new Slot(open, i), divided.children().get(i)));
          }
        } else if (piece instanceof Piece.Unstarted unstarted) {
          frontier.add(new Pending(unstarted.problem(), place));
        } else {
          fill(place, ((Piece.Solved) piece).result());
        }
      }
    }
  }

  static final class Open {
    private final Object problem;
    private final Slot slot;
    private final int depth;
    private final double childShare;
    private final double position;
    private final @Nullable Object[] results;
    private final boolean partlyMerged;
    private int missing;

    private Open(Object problem, Slot slot, int children, boolean partlyMerged) {
      this.partlyMerged = partlyMerged;
      this.problem = problem;
      this.slot = slot;
      depth = slot.depth();
      childShare = slot.share() / children;
      position = slot.position();
      results = new Object[children];
      missing = children;
    }
  }

  private final Deque<Pending> frontier = new ArrayDeque<>();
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

  @Override
  public boolean isSolved() {
    return solved;
  }

  @Override
  public @Nullable Object result() {
    return result;
  }

  @Override
  public double progress() {
    return progress;
  }

  /**
   * Empties the frontier, leftmost problem first. Working in that order keeps the frontier small,
   * and lets a search reach what plain recursion would, however endless the tree is to its right.
   */
  @Override
  public List<Part> takeParts() {
    List<Pending> all = new ArrayList<>(frontier);
    frontier.clear();
    all.sort(Comparator.comparingDouble(pending -> pending.slot.position()));
    return List.copyOf(all);
  }

  @Override
  public void putBack(List<Part> parts) {
    parts.forEach(part -> frontier.add((Pending) part));
  }

  /** Divides breadth first. */
  @Override
  public int expand(int wanted) {
    List<Pending> leaves = new ArrayList<>();
    int divides = 0;
    // A chain never gets wider, and is the executors' to walk.
    while (!frontier.isEmpty()
        && frontier.size() + leaves.size() < wanted
        && divides < 4 * wanted
        && !CurrentJob.isStopped()) {
      Pending next = frontier.remove();
      Object problem = next.problem;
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
    int depth = parent.slot.depth();
    if (!children.isEmpty() && depth >= maxDepth) {
      throw new LambdaFailure(
          EngineSupport.tooDeep(maxDepth), FailureSite.of("divide", depth, parent.problem));
    }
    Open open = new Open(parent.problem, parent.slot, children.size(), /* partlyMerged= */ false);
    for (int i = 0; i < children.size(); i++) {
      frontier.add(new Pending(children.get(i), new Slot(open, i)));
    }
    if (children.isEmpty() && !CurrentJob.isStopped()) {
      fill(parent.slot, combine(open));
    }
  }

  /** Puts a result in its slot, and combines upward for as long as it was the last. */
  private void fill(Slot slot, @Nullable Object value) {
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
        () ->
            open.partlyMerged
                ? Slice.mergeRest(skeleton, results)
                : skeleton.combine().combine(open.problem, results));
  }

  private static <T extends @Nullable Object> T call(String name, Pending at, Callable<T> lambda) {
    try {
      return lambda.call();
    } catch (Throwable t) {
      throw new LambdaFailure(t, FailureSite.of(name, at.slot.depth(), at.problem));
    }
  }
}
