package dev.cleave.impl.profile;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.internal.BrokenContracts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A problem of the user's in a profiled run, with what is known so far of its time. */
final class Node {
  final Object problem;
  final int depth;

  /** A hash of the way here from the root. */
  final long path;

  /** The span of this node's own calls so far. */
  long before;

  /** The work of nested jobs that lies off the span of this node's own calls. */
  long nested;

  /**
   * Null until the node is divided. Then it has a cell for each child, which holds that child's
   * problem and later its result.
   */
  @Nullable Object @Nullable [] cells;

  /** How many of the children, from the first, a {@link Walk} has solved. */
  int solved;

  /** The subtrees of those children, as one lump. Null if no walk came by. */
  @Nullable Subtree walked;

  /** The next child, if the walk divided it and then ended. */
  @Nullable Node begun;

  Node(Object problem, int depth, long path) {
    this.problem = problem;
    this.depth = depth;
    this.path = path;
  }

  /** Copies what {@code divide} returned, and refuses a null as the scheduler does. */
  static @Nullable Object[] cellsOf(@Nullable List<Object> children) {
    if (children == null) {
      throw BrokenContracts.nullList();
    }
    @Nullable Object[] cells = children.toArray(new Object[0]);
    for (int i = 0; i < cells.length; i++) {
      checkChild(cells[i], i);
    }
    return cells;
  }

  @CanIgnoreReturnValue
  static Object checkChild(@Nullable Object child, int index) {
    if (child == null) {
      throw BrokenContracts.nullSubproblem(index);
    }
    return child;
  }

  boolean isDivided() {
    return cells != null;
  }

  /** Returns a new node for the child in cell {@code index}. */
  Node child(int index) {
    return new Node(
        requireNonNull(requireNonNull(cells)[index]),
        depth + 1,
        Long.rotateLeft(path + index + 1, 17) * 0x9E3779B97F4A7C15L);
  }

  /** Returns the children of a divided node that have no result yet. Call it only once. */
  List<Node> takeUnsolved() {
    @Nullable Object[] all = requireNonNull(cells);
    List<Node> children = new ArrayList<>(all.length - solved);
    for (int i = solved; i < all.length; i++) {
      children.add(i == solved && begun != null ? begun : child(i));
      all[i] = null; // Or a large problem would stay in memory until its siblings are done.
    }
    begun = null;
    return children;
  }

  @Override
  public String toString() {
    return problem.toString();
  }
}
