package dev.cleave.impl.profile;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.Base;
import dev.cleave.Divide;
import dev.cleave.ProblemCombine;
import dev.cleave.Skeleton;
import dev.cleave.Threshold;
import dev.cleave.impl.job.JobState;
import dev.cleave.impl.kernel.Lambda;
import dev.cleave.impl.kernel.ResultList;
import dev.cleave.impl.worker.CurrentWorker;
import dev.cleave.impl.worker.Worker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A millisecond of plain recursion through tiny nodes, which counts all of them and times few.
 *
 * <p>To time a node takes six readings of the clock, which is dozens of times what a tiny node
 * takes by itself. So a walk is timed as a whole, and its time is spread evenly over its nodes. It
 * times the calls of only one node in each <em>stretch</em> of {@link #STRETCH}, as a sample.
 *
 * <p>Nothing tells beforehand how large a subtree is. A walk therefore just begins, and if it has
 * to end early, it leaves the nodes that it was inside to the {@link Recording}, half done. Other
 * workers can then steal their remaining children. It ends at once in a job that has blocked, where
 * a call might wait for one of those.
 *
 * <p>A walk also ends after a stretch that took too long for tiny nodes. That time counts as one
 * serial piece, and as <em>hidden</em>, since no lambda is known to have taken it. The {@link
 * Profiler} drops a run that has hidden much.
 */
final class Walk {
  /** A prime far from any power of two, or the samples of a regular tree would favour a level. */
  static final int STRETCH = 101;

  private static final long LONG_STRETCH_NANOS = STRETCH * Sampling.SMALL_NANOS;
  private static final long WALK_NANOS = 1_000_000;

  /** Bounds the stack that a walk takes. */
  private static final int MAX_LEVELS = 64;

  /**
   * A node that the walk was inside when it ended.
   *
   * @param solved how many of its children have their results in {@code cells}
   * @param nodes the nodes in those children's subtrees
   * @param below the next child, if the walk was inside that too
   */
  @SuppressWarnings("ArrayRecordComponent") // It only carries the cells to their node.
  private record Frame(@Nullable Object[] cells, int solved, int nodes, @Nullable Frame below) {}

  private static final Object UNSOLVED = new Object();

  private final Threshold<Object> threshold;
  private final Divide<Object> divide;
  private final Base<Object, @Nullable Object> base;
  private final ProblemCombine<Object, @Nullable Object> combine;
  private final Recorder recorder;
  private final Worker worker = CurrentWorker.get();
  private final JobState job = worker.state();
  private final Node top;

  /** No deeper node is begun. It drops to 0 to end the walk. */
  private int maxDepth;

  private int nodes;
  private int leaves;
  private int nextSample;
  private int deepest;
  private long stretchBegan;
  private long tinyWork;
  private long hiddenWork;

  /** The outermost frame so far, once the walk is ending early. */
  private @Nullable Frame unfinished;

  private Walk(Skeleton<Object, @Nullable Object> user, Recorder recorder, Node top) {
    threshold = user.threshold();
    divide = user.divide();
    base = user.base();
    combine = user.combine();
    this.recorder = recorder;
    this.top = top;
    // The count goes on from the last walk, or short walks would sample only their first nodes.
    nextSample = (int) (STRETCH - recorder.sampling.nodes % STRETCH);
    // A tree that is too deep is left to the scheduler, which reports it.
    maxDepth = top.depth + Math.min(MAX_LEVELS, worker.config().maxDepth() - top.depth);
  }

  /** Solves as many children of {@code top}, which has been divided, as one walk can. */
  static void below(Node top, Skeleton<Object, @Nullable Object> user, Recorder recorder) {
    new Walk(user, recorder, top).run();
  }

  private void run() {
    @Nullable Object[] cells = requireNonNull(top.cells);
    long began = recorder.begin();
    stretchBegan = began;
    solveAll(cells, top.depth + 1);
    if (job.isDecided()) {
      worker.slot().alert(); // Or the scheduler might begin an unsolved node a second time.
    }
    endStretch();
    recorder.endWalk(began, stretchBegan, leaves, tinyWork + hiddenWork);
    recorder.sampling.walked(nodes, tinyWork + hiddenWork, hiddenWork);
    leave(unfinished != null ? unfinished : new Frame(cells, cells.length, nodes, null));
  }

  /** Returns a problem's result, or {@link #UNSOLVED} if the walk ends before or inside it. */
  private @Nullable Object solve(Object problem, int depth) {
    if (depth > maxDepth || job.isDecided() || worker.hasBlocked()) {
      return UNSOLVED;
    }
    recorder.reached(depth);
    deepest = Math.max(deepest, depth);
    boolean isSample = ++nodes == nextSample;
    Lambda calling = Lambda.THRESHOLD;
    try {
      if (isSample) {
        nextSample += STRETCH;
        endStretch();
        recorder.beginSample();
      }
      boolean isLeaf = threshold.isBaseCase(problem);
      endCall(calling, isSample);
      if (isLeaf) {
        calling = Lambda.BASE;
        Object result = base.solve(problem);
        endCall(calling, isSample);
        leaves++;
        return result;
      }

      calling = Lambda.DIVIDE;
      List<Object> children = divide.divide(problem);
      endCall(calling, isSample);
      if (children != null && children.size() == 2) {
        // As in ListKernel: with no array, the JIT need not allocate either list.
        Object first = Node.checkChild(children.get(0), 0);
        Object second = Node.checkChild(children.get(1), 1);
        int nodesAtFirst = nodes;
        Object left = solve(first, depth + 1);
        if (left == UNSOLVED) {
          return leaveUnsolved(new Object[] {first, second}, 0, 0);
        }
        int nodesSolved = nodes - nodesAtFirst;
        Object right = solve(second, depth + 1);
        if (right == UNSOLVED) {
          return leaveUnsolved(new @Nullable Object[] {left, second}, 1, nodesSolved);
        }
        if (job.isDecided()) {
          return UNSOLVED;
        }
        calling = Lambda.COMBINE;
        return combine(problem, new ResultList(2, left, right), isSample);
      }
      @Nullable Object[] cells = Node.cellsOf(children);
      if (!solveAll(cells, depth + 1) || job.isDecided()) {
        return UNSOLVED;
      }
      calling = Lambda.COMBINE;
      return combine(problem, new ResultList(cells), isSample);
    } catch (Throwable t) {
      worker.fail(t, calling, depth, problem);
      return UNSOLVED;
    }
  }

  /** Turns each cell's problem into its result. Returns false if the walk ended first. */
  private boolean solveAll(@Nullable Object[] cells, int depth) {
    int nodesAtFirst = nodes;
    for (int i = 0; i < cells.length; i++) {
      int nodesSolved = nodes - nodesAtFirst;
      Object result = solve(requireNonNull(cells[i]), depth);
      if (result == UNSOLVED) {
        leaveUnsolved(cells, i, nodesSolved);
        return false;
      }
      cells[i] = result;
    }
    return true;
  }

  @CanIgnoreReturnValue
  private Object leaveUnsolved(@Nullable Object[] cells, int solved, int nodesSolved) {
    unfinished = new Frame(cells, solved, nodesSolved, unfinished);
    return UNSOLVED;
  }

  private @Nullable Object combine(Object problem, ResultList results, boolean isSample)
      throws Exception {
    if (isSample) {
      recorder.beginSample();
    }
    Object result = combine.combine(problem, results);
    endCall(Lambda.COMBINE, isSample);
    return result;
  }

  private void endCall(Lambda lambda, boolean isSample) {
    if (isSample) {
      recorder.endSample(lambda, STRETCH);
    }
  }

  private void endStretch() {
    long now = recorder.now();
    long nanos = recorder.stretch(stretchBegan, now);
    stretchBegan = now;
    if (nanos > LONG_STRETCH_NANOS) {
      hiddenWork += nanos;
    } else {
      tinyWork += nanos;
    }
    if (hiddenWork > 0 || tinyWork > WALK_NANOS) {
      maxDepth = 0;
    }
  }

  /** Writes what was done into {@link #top}, and into a new node for each frame below it. */
  private void leave(Frame outermost) {
    double nanosPerNode = (double) tinyWork / Math.max(nodes, 1);
    Node node = top;
    for (Frame frame = outermost; ; frame = frame.below()) {
      long serial = node == top ? hiddenWork : 0;
      int levels = Math.min(frame.nodes(), Math.max(deepest - node.depth, 0));
      node.cells = frame.cells();
      node.solved = frame.solved();
      node.walked =
          Subtree.lump(
              "",
              frame.nodes(),
              Math.round(frame.nodes() * nanosPerNode) + serial,
              Math.round(levels * nanosPerNode) + serial);
      if (frame.below() == null) {
        return;
      }
      node.begun = node.child(frame.solved());
      node = node.begun;
      node.before = Math.round(nanosPerNode);
    }
  }
}
