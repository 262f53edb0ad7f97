package dev.cleave.samples;

import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import java.io.Serializable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/**
 * Unbalanced Tree Search (Olivier et al.): counts a tree whose shape comes out of SHA-1, so that no
 * subtree's size can be known without searching it.
 */
public final class Uts {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  private static final Counts LEAF = new Counts(1, 1, 0);

  private Uts() {}

  /** The totals of a subtree, and how far below its root the deepest node lies. */
  public record Counts(long nodes, long leaves, int depth) implements Serializable {}

  /** Returns the skeleton. Its problem is a tree's {@link Tree#root()}. */
  public static Skeleton<Node, Counts> skeleton() {
    return Skeleton.<Node, Counts>builder()
        .divide(Uts::innerChildren)
        .combine(Uts::count)
        .base(leaf -> LEAF)
        .threshold(node -> node.width == 0)
        .build();
  }

  /**
   * Returns the same with a sink. A node starts as if its children were leaves, and corrects that.
   */
  public static Skeleton<Node, Counts> recursion() {
    Recursion<Node> innerNodes =
        Recursion.of(
            (node, out) -> {
              for (Node child : node.children()) {
                if (child.width > 0) {
                  out.accept(child);
                }
              }
            },
            node -> node.width == 0);
    return innerNodes.fold(
        leaf -> LEAF,
        node -> new Counts(1L + node.width, node.width, 1),
        (own, child) ->
            new Counts(
                own.nodes + child.nodes - 1,
                own.leaves + child.leaves - 1,
                Math.max(own.depth, child.depth + 1)));
  }

  // Most nodes are leaves, and a parent counts its own by subtraction.
  private static List<Node> innerChildren(Node node) {
    Node[] children = node.children();
    int inner = 0;
    for (Node child : children) {
      if (child.width > 0) {
        children[inner++] = child;
      }
    }
    return Arrays.asList(children).subList(0, inner);
  }

  private static Counts count(Node node, List<Counts> subtrees) {
    long leaves = (long) node.width - subtrees.size();
    long nodes = 1 + leaves;
    int depth = 1;
    for (Counts subtree : subtrees) {
      nodes += subtree.nodes();
      leaves += subtree.leaves();
      depth = Math.max(depth, subtree.depth() + 1);
    }
    return new Counts(nodes, leaves, depth);
  }

  /** The benchmark's sample trees: two geometric ones, and two binomial ones. */
  public enum Tree {
    T1(19, (depth, u) -> geometric(4, depth < 10, u)),
    T1L(29, (depth, u) -> geometric(4, depth < 13, u)),
    T3(42, (depth, u) -> depth == 0 ? 2000 : u < 0.124875 ? 8 : 0),
    T3L(7, (depth, u) -> depth == 0 ? 2000 : u < 0.200014 ? 5 : 0);

    private final int seed;

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas above hold no state.
    private final Branching branching;

    Tree(int seed, Branching branching) {
      this.seed = seed;
      this.branching = branching;
    }

    /** Returns the root. */
    public Node root() {
      byte[] input = new byte[20];
      INT.set(input, 16, seed);
      return new Node(this, newSha1().digest(input), 0);
    }

    private static int geometric(double mean, boolean grows, double u) {
      return grows ? (int) Math.min(100, Math.log(1 - u) / Math.log(1 - 1 / (1 + mean))) : 0;
    }
  }

  private interface Branching {
    int children(int depth, double u);
  }

  /** A node of a tree. */
  public static final class Node implements Serializable {
    private static final long serialVersionUID = 1;

    private final Tree tree;
    private final byte[] state;
    private final int depth;
    private final int width;

    private Node(Tree tree, byte[] state, int depth) {
      this.tree = tree;
      this.state = state;
      this.depth = depth;
      double u = ((int) INT.get(state, 16) & Integer.MAX_VALUE) * 0x1p-31;
      width = tree.branching.children(depth, u);
    }

    /** Returns the node's depth. The root has depth 0. */
    public int depth() {
      return depth;
    }

    /** Returns the number of children. */
    public int width() {
      return width;
    }

    @Override
    public String toString() {
      return HexFormat.of().formatHex(state, 0, 4);
    }

    /** Computes the children. */
    public Node[] children() {
      // Not one per thread: the collector would move those side by side, into one cache line.
      MessageDigest sha1 = newSha1();
      byte[] input = Arrays.copyOf(state, 24);
      Node[] children = new Node[width];
      for (int i = 0; i < width; i++) {
        INT.set(input, 20, i);
        children[i] = new Node(tree, sha1.digest(input), depth + 1);
      }
      return children;
    }
  }

  private static MessageDigest newSha1() {
    try {
      return MessageDigest.getInstance("SHA-1");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-1", e);
    }
  }
}
