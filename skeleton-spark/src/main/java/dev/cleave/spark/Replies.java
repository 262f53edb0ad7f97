package dev.cleave.spark;

import static java.util.Objects.requireNonNull;

import dev.cleave.FailureSite;
import dev.cleave.RunStats;
import dev.cleave.SkeletonException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a Spark task sends back: its counts, and then a failure, an early answer, or one tree for
 * each of its problems. Trees go in preorder, so their depth costs no stack. Replies are never
 * stored, and both ends are the same release.
 */
final class Replies {
  // A tree's node is one of the first two, or else the number of its children.
  private static final long RESULT = -1;
  private static final long PENDING = -2;

  private static final long TREES = 0;
  private static final long ANSWER = 1;
  private static final long FAILURE = 2;

  private Replies() {}

  /** Takes in a reply on the driver. */
  interface Receiver {
    void counted(RunStats stats);

    void answered(@Nullable Object answer);

    /** Gets a failure whose depth counts from the share's problem number {@code index}. */
    void failed(Throwable thrown, @Nullable FailureSite site, int index);

    /** These three get the nodes of the trees in preorder. */
    void result(@Nullable Object result);

    void pending(Object problem);

    void open(Object problem, int children);
  }

  private static Wire.Writer begin(RunStats stats, long kind) {
    Wire.Writer out = new Wire.Writer();
    for (long value :
        new long[] {stats.leaves(), stats.divides(), stats.tasks(), stats.steals(), kind}) {
      out.number(value);
    }
    return out;
  }

  static byte[] trees(RunStats stats, List<@Nullable Object> roots) {
    Wire.Writer out = begin(stats, TREES);
    out.number(roots.size());
    Deque<Iterator<@Nullable Object>> path = new ArrayDeque<>(List.of(roots.iterator()));
    while (!path.isEmpty()) {
      if (!path.getLast().hasNext()) {
        path.removeLast();
        continue;
      }
      Object node = path.getLast().next();
      if (node instanceof Unfinished unfinished) {
        List<@Nullable Object> children = unfinished.children();
        out.number(children == null ? PENDING : children.size());
        out.object("a problem", unfinished.problem());
        if (children != null) {
          path.addLast(children.iterator());
        }
      } else {
        out.number(RESULT);
        out.object("a result", node);
      }
    }
    return out.toBytes();
  }

  static byte[] answer(RunStats stats, @Nullable Object answer) {
    Wire.Writer out = begin(stats, ANSWER);
    out.object("a result", answer);
    return out.toBytes();
  }

  static byte[] failure(RunStats stats, Throwable thrown, @Nullable FailureSite site, int index) {
    Wire.Writer out = begin(stats, FAILURE);
    out.object("an exception", travels(thrown) ? thrown : standIn(thrown));
    out.number(index);
    out.number(site == null ? -1 : site.depth());
    if (site != null) {
      out.object("a name", site.lambda());
      out.object(
          "a problem",
          travels(site.problem()) ? site.problem() : site.problem().getClass().getName());
    }
    return out.toBytes();
  }

  private static boolean travels(Object value) {
    try {
      Wire.Writer trial = new Wire.Writer();
      trial.object("it", value);
      return new Wire.Reader(trial.toBytes()).object("it") != null;
    } catch (SkeletonException e) {
      return false;
    }
  }

  private static Throwable standIn(Throwable thrown) {
    SkeletonException standIn =
        new SkeletonException("a lambda threw an exception that cannot be serialized: " + thrown);
    standIn.setStackTrace(thrown.getStackTrace());
    return standIn;
  }

  static void read(byte[] reply, Receiver receiver) {
    Wire.Reader in = new Wire.Reader(reply);
    receiver.counted(
        RunStats.of(in.number(), in.number(), in.number(), in.number(), Duration.ZERO));
    long kind = in.number();
    if (kind == ANSWER) {
      receiver.answered(in.object("a result"));
    } else if (kind == FAILURE) {
      Throwable thrown = (Throwable) requireNonNull(in.object("an exception"));
      int index = (int) in.number();
      int depth = (int) in.number();
      FailureSite site =
          depth < 0
              ? null
              : FailureSite.of(
                  (String) requireNonNull(in.object("a name")),
                  depth,
                  requireNonNull(in.object("a problem")));
      receiver.failed(thrown, site, index);
    } else {
      readTrees(in, receiver);
    }
  }

  private static void readTrees(Wire.Reader in, Receiver receiver) {
    for (long nodes = in.number(); nodes > 0; nodes--) {
      long node = in.number();
      if (node == RESULT) {
        receiver.result(in.object("a result"));
      } else if (node == PENDING) {
        receiver.pending(requireNonNull(in.object("a problem")));
      } else {
        receiver.open(requireNonNull(in.object("a problem")), (int) node);
        nodes += node;
      }
    }
  }
}
