package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Case.AUTO;
import static dev.cleave.bench.workload.Form.FORK;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Form.RECURSION;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.SERIAL;

import com.google.common.collect.Range;
import dev.cleave.Fork;
import dev.cleave.bench.io.Names;
import dev.cleave.samples.Uts;
import dev.cleave.samples.Uts.Counts;
import dev.cleave.samples.Uts.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RecursiveTask;
import org.jspecify.annotations.Nullable;

/** The Unbalanced Tree Search, which counts the nodes of a lopsided random tree. */
final class UtsTrees {
  private UtsTrees() {}

  static Contest<Counts> count(Case trial) {
    Uts.Tree tree = Names.parse(Uts.Tree.class, "tree", trial.size());
    return Contest.expecting(() -> published(tree))
        .skeleton(PLAIN, at -> Uts.skeleton(), tree::root)
        .skeleton(RECURSION, at -> Uts.recursion(), tree::root)
        .forking(FORK, fork -> forking(fork, tree.root()))
        .peer(SERIAL, () -> serial(tree.root()))
        .task(FORK_JOIN, at -> new Task(tree.root(), null, Integer.MAX_VALUE))
        .cutOffs(Range.closed(1, published(tree).depth()), at -> new Task(tree.root(), null, at));
  }

  /** Returns the figures in the UTS benchmark's sample_trees.sh (Olivier et al.). */
  private static Counts published(Uts.Tree tree) {
    return switch (tree) {
      case T1 -> new Counts(4_130_071, 3_305_118, 10);
      case T1L -> new Counts(102_181_082, 81_746_377, 13);
      case T3 -> new Counts(4_112_897, 3_599_034, 1_572);
      case T3L -> new Counts(111_345_631, 89_076_904, 17_844);
    };
  }

  private static Counts serial(Node root) {
    Tally tally = new Tally();
    search(root, tally);
    return tally.counts();
  }

  private static void search(Node node, Tally tally) {
    tally.add(node);
    if (node.width() > 0) {
      for (Node child : node.children()) {
        search(child, tally);
      }
    }
  }

  private static Counts forking(Fork fork, Node root) {
    Tally tally = new Tally();
    search(fork, root, tally);
    return tally.counts();
  }

  /**
   * Like the peer's task, it counts leaves in place, and forks only children that have children.
   */
  private static void search(Fork fork, Node node, Tally tally) {
    tally.add(node);
    if (node.width() == 0) {
      return;
    }
    if (!fork.isWanted()) {
      for (Node child : node.children()) {
        search(fork, child, tally);
      }
      return;
    }
    List<Node> inner = new ArrayList<>();
    for (Node child : node.children()) {
      if (child.width() == 0) {
        tally.add(child);
      } else {
        inner.add(child);
      }
    }
    for (Counts subtree : fork.map(inner, UtsTrees::forking)) {
      tally.add(subtree);
    }
  }

  private static final class Tally {
    private long nodes;
    private long leaves;
    private int depth;

    void add(Node node) {
      nodes++;
      leaves += node.width() == 0 ? 1 : 0;
      depth = Math.max(depth, node.depth());
    }

    void add(Counts subtree) {
      nodes += subtree.nodes();
      leaves += subtree.leaves();
      depth = Math.max(depth, subtree.depth());
    }

    Counts counts() {
      return new Counts(nodes, leaves, depth);
    }
  }

  /** Counts leaves in place, and forks only children that have children. */
  private static final class Task extends RecursiveTask<Counts> {
    private final Node node;
    private final @Nullable Task previous;

    private final int serialDepth;

    Task(Node node, @Nullable Task previous, int serialDepth) {
      this.serialDepth = serialDepth;
      this.node = node;
      this.previous = previous;
    }

    @Override
    protected Counts compute() {
      Tally tally = new Tally();
      if (serialDepth == AUTO ? CutOffs.hasSurplus() : node.depth() >= serialDepth) {
        search(node, tally);
        return tally.counts();
      }
      tally.add(node);
      Task last = null;
      for (Node child : node.children()) {
        if (child.width() == 0) {
          tally.add(child);
        } else {
          if (last != null) {
            last.fork();
          }
          last = new Task(child, last, serialDepth);
        }
      }
      if (last != null) {
        tally.add(last.compute());
        for (Task forked = last.previous; forked != null; forked = forked.previous) {
          tally.add(forked.join());
        }
      }
      return tally.counts();
    }
  }
}
