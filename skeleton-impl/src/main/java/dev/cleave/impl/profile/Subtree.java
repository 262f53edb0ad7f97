package dev.cleave.impl.profile;

import java.util.ArrayList;
import java.util.List;

/**
 * The record of a subtree, coarsened: it has children only where they are worth telling apart.
 * Without them it is a leaf, or a lump of which only the work and span are known.
 *
 * @param label the problem's text near the root, and otherwise empty
 * @param before the time of threshold and divide
 * @param after the time of combine
 */
record Subtree(
    String label,
    long nodes,
    long work,
    long span,
    long before,
    long after,
    List<Subtree> children) {
  static Subtree lump(String label, long nodes, long work, long span) {
    return new Subtree(label, nodes, work, span, 0, 0, List.of());
  }

  /** Returns this with only what takes {@code grain} or more kept apart, to the bottom. */
  Subtree coarsened(long grain) {
    if (children.isEmpty()) {
      return this;
    }
    List<Subtree> kept =
        work < grain
            ? List.of()
            : grouped(children.stream().map(child -> child.coarsened(grain)).toList(), grain);
    return new Subtree(label, nodes, work, span, before, after, kept);
  }

  /** Returns siblings with each run of small ones as lumps of about {@code grain}. */
  static List<Subtree> grouped(List<Subtree> siblings, long grain) {
    List<Subtree> groups = new ArrayList<>();
    for (Subtree next : siblings) {
      int last = groups.size() - 1;
      Subtree group = last < 0 ? null : groups.get(last);
      if (group != null && group.work < grain && next.work < grain) {
        groups.set(
            last,
            lump(
                "",
                group.nodes + next.nodes,
                group.work + next.work,
                Math.max(group.span, next.span)));
      } else {
        groups.add(next);
      }
    }
    return groups;
  }
}
