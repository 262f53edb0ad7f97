package dev.cleave.impl.profile;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import dev.cleave.DivideAndConquer;
import dev.cleave.Skeleton;
import dev.cleave.SkeletonException;
import dev.cleave.Threshold;
import dev.cleave.WorkerPool;
import dev.cleave.impl.kernel.Lambda;
import dev.cleave.impl.kernel.ResultList;
import dev.cleave.impl.worker.CurrentWorker;
import dev.cleave.impl.worker.Slot;
import dev.cleave.internal.AutoThreshold;
import dev.cleave.internal.Form;
import dev.cleave.internal.Search;
import dev.cleave.internal.SerialSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One profiled run: a skeleton that times the user's lambdas, and folds the tree as it combines.
 *
 * <p>A search is recorded on one worker, so that its tree is that of the serial search. In a
 * memoised skeleton, a shared result's work counts for the first parent that takes it, and its span
 * for all. Jobs that a lambda starts are measured by a {@link SpanMeter}.
 *
 * <p>Where nodes are tiny, nearly all of them are left to {@link Walk}s.
 */
final class Recording {
  /** The tree is kept to about this many pieces of equal work, times its kept depth. */
  private static final int PIECES = 2048;

  private static final int KEPT_DEPTH = 48;
  static final int LABELLED_DEPTH = 5;
  private static final int MAX_LABEL = 80;
  private static final long SLOW_DIVIDE_NANOS = 5 * Sampling.SMALL_NANOS;

  private final Skeleton<Object, @Nullable Object> user;
  private final Form.@Nullable Memo memo;
  private final WorkerPool pool;
  private final Clock clock;
  private final long timerCost;
  private final @Nullable Recorder[] recorders;

  private final LongCalls longCalls;
  private final Advice advice;
  private final long timedFirst;

  private static final class Timed extends AtomicBoolean {
    private final transient @Nullable Object result;
    private final transient Subtree tree;

    Timed(@Nullable Object result, Subtree tree) {
      this.result = result;
      this.tree = tree;
    }

    @Nullable Object result() {
      return result;
    }

    Subtree tree() {
      return tree;
    }

    /** Returns this to the first who asks, and to the others one with no work. */
    Timed countedOnce() {
      return getAndSet(true) ? new Timed(result, Subtree.lump("", 0, 0, tree.span())) : this;
    }
  }

  /**
   * A finished run. Times in the recorders count from {@code start}.
   *
   * @param advice what may be said of the skeleton's form
   * @param largestBaseSize as in its statistics
   */
  record Run(
      Subtree tree,
      List<Recorder> workers,
      long start,
      long elapsed,
      long timerCost,
      Advice advice,
      OptionalDouble largestBaseSize) {
    long total(ToLongFunction<Recorder> figure) {
      return workers.stream().mapToLong(figure).sum();
    }

    long greatest(ToLongFunction<Recorder> figure) {
      return workers.stream().mapToLong(figure).max().orElse(0);
    }

    /** Returns the nodes that were counted, and not timed one by one. */
    long walkedNodes() {
      return total(worker -> worker.sampling.nodes);
    }
  }

  /** Prepares a run in which every call is timed. */
  Recording(Skeleton<?, ?> skeleton, WorkerPool pool, Clock clock, long timerCost) {
    this(skeleton, pool, clock, timerCost, new LongCalls(null), Sampling.NEVER);
  }

  /** Prepares a run in which each worker times {@code timedFirst} nodes before it may walk. */
  @SuppressWarnings("unchecked") // A lambda only ever gets what another one returned.
  Recording(
      Skeleton<?, ?> skeleton,
      WorkerPool pool,
      Clock clock,
      long timerCost,
      LongCalls longCalls,
      long timedFirst) {
    this.longCalls = longCalls;
    Form form = Form.of(skeleton);
    user =
        (Skeleton<Object, @Nullable Object>)
            (form instanceof Search<?> search ? SerialSearch.visit(search) : skeleton);
    memo = form instanceof Form.Memo memoized ? memoized : null;
    advice = Advice.of(skeleton);
    // Only the scheduler can share results or learn a threshold, so it must see every node.
    this.timedFirst =
        memo != null || user.threshold() instanceof AutoThreshold ? Sampling.NEVER : timedFirst;
    this.pool = pool;
    this.clock = clock;
    this.timerCost = timerCost;
    recorders = new Recorder[form instanceof Search ? 1 : pool.config().workers()];
  }

  /** Returns the job, for a warm-up or to be given to {@link #run}. */
  DivideAndConquer<?, ?> job(Object problem) {
    Skeleton<Node, Timed> timed =
        Skeleton.<Node, Timed>builder()
            .threshold(timedThreshold())
            .divide(this::divide)
            .base(this::solve)
            .combine(this::combine)
            .build();
    return new DivideAndConquer<>(
            memo == null ? timed : timed.memoized(this::keyOf),
            new Node(requireNonNull(problem, "problem"), 0, 0))
        .on(pool)
        .maxWorkers(recorders.length)
        .onSteal((thief, victim, depth) -> recorder().stole(victim, depth));
  }

  @SuppressWarnings("unchecked") // The key only gets the user's own problems.
  private Object keyOf(Node node) throws Exception {
    Skeleton.Key<?> key = requireNonNull(memo).key();
    return key == null ? node.problem : ((Skeleton.Key<Object>) key).of(node.problem);
  }

  Run run(Object problem) {
    DivideAndConquer<?, ?> job = job(problem);
    long start = clock.nanos();
    if (!(job.compute() instanceof Timed root)) {
      throw new SkeletonException("a job that ends early with finishWith() cannot be profiled");
    }
    long elapsed = clock.nanos() - start;
    List<Recorder> workers =
        IntStream.range(0, recorders.length)
            .mapToObj(
                i ->
                    recorders[i] != null
                        ? recorders[i]
                        : new Recorder(clock, 0, () -> 0, longCalls, timedFirst))
            .toList();
    return new Run(
        root.tree().coarsened(root.tree().work() / PIECES),
        workers,
        start,
        elapsed,
        timerCost,
        advice,
        job.getStats().largestBaseSize());
  }

  /** Returns the nodes that walks have come to, once the job has ended in any way. */
  long walkedNodes() {
    return Arrays.stream(recorders).mapToLong(own -> own == null ? 0 : own.sampling.nodes).sum();
  }

  // A slot passes from thread to thread under the job's lock, and its recorder with it.
  private Recorder recorder() {
    Slot slot = CurrentWorker.get().slot();
    Recorder own = recorders[slot.index];
    if (own == null) {
      own = new Recorder(clock, timerCost, () -> slot.tasks, longCalls, timedFirst);
      recorders[slot.index] = own;
    }
    return own;
  }

  /** Makes one call of the user's, and adds its span to the node's {@code before}. */
  private <T extends @Nullable Object> T timed(
      Recorder recorder, Lambda lambda, Node node, Callable<T> call) throws Exception {
    long begun = recorder.begin();
    try {
      return call.call();
    } finally {
      node.before += recorder.end(lambda, begun, node.path) - recorder.saved;
      node.nested += recorder.saved;
    }
  }

  /** Returns the user's threshold, timed. One that is learnt is still learnt. */
  private Threshold<Node> timedThreshold() {
    Threshold<Object> own = user.threshold();
    return own instanceof AutoThreshold<Object> auto
        ? Threshold.auto(node -> reach(node, () -> auto.size().of(node.problem)), auto.smallest())
        : node -> !node.isDivided() && reach(node, () -> own.isBaseCase(node.problem));
  }

  /** Counts a node, and makes the first call on it. */
  private <T> T reach(Node node, Callable<T> threshold) throws Exception {
    Recorder recorder = recorder();
    recorder.reached(node.depth);
    return timed(recorder, Lambda.THRESHOLD, node, threshold);
  }

  private List<Node> divide(Node node) throws Exception {
    if (!node.isDivided()) { // Otherwise a walk has left it half done.
      Recorder recorder = recorder();
      node.cells =
          Node.cellsOf(
              timed(recorder, Lambda.DIVIDE, node, () -> user.divide().divide(node.problem)));
      // Under a node that was slow to divide, as in a quicksort, the children will be slow too.
      if (recorder.sampling.mayWalk()
          && node.before < SLOW_DIVIDE_NANOS
          && !CurrentWorker.get().hasBlocked()) {
        Walk.below(node, user, recorder);
      }
    }
    return node.takeUnsolved();
  }

  private Timed solve(Node node) throws Exception {
    Recorder recorder = recorder();
    long before = node.before;
    Object result =
        this.<@Nullable Object>timed(
            recorder, Lambda.BASE, node, () -> user.base().solve(node.problem));
    recorder.leaves++;
    recorder.leafTimes.add(node.before - before + recorder.saved, 1);
    recorder.longestLeafSpan = Math.max(recorder.longestLeafSpan, node.before - before);
    long work = node.before + node.nested;
    return new Timed(result, Subtree.lump(label(node, work, recorder), 1, work, node.before));
  }

  private Timed combine(Node node, List<Timed> all) throws Exception {
    List<Timed> children = memo == null ? all : all.stream().map(Timed::countedOnce).toList();
    @Nullable Object[] results = requireNonNull(node.cells);
    List<Subtree> parts = new ArrayList<>(children.size() + 1);
    if (node.walked != null) {
      parts.add(node.walked);
    }
    int next = node.solved;
    for (Timed child : children) {
      results[next++] = child.result();
      parts.add(child.tree());
    }
    long nodes = 1;
    long work = 0;
    long span = 0;
    for (Subtree part : parts) {
      nodes += part.nodes();
      work += part.work();
      span = Math.max(span, part.span());
    }
    List<@Nullable Object> readOnly = new ResultList(results);
    Recorder recorder = recorder();
    long before = node.before;
    Object result =
        this.<@Nullable Object>timed(
            recorder, Lambda.COMBINE, node, () -> user.combine().combine(node.problem, readOnly));
    long after = node.before - before;

    work += node.before + node.nested;
    if (node.nested > 0) {
      parts.add(Subtree.lump("", 0, node.nested, Math.min(node.nested, span)));
    }
    // The grain grows with the work so far, so what is kept grows only with its logarithm.
    long grain = Math.max(recorder.work / PIECES, 1);
    List<Subtree> kept =
        work < grain || node.depth >= KEPT_DEPTH ? List.of() : Subtree.grouped(parts, grain);
    return new Timed(
        result,
        new Subtree(
            label(node, work, recorder), nodes, work, before + span + after, before, after, kept));
  }

  private static String label(Node node, long work, Recorder recorder) {
    if (node.depth > LABELLED_DEPTH || work < recorder.work / PIECES) {
      return "";
    }
    try {
      return Ascii.truncate(node.toString(), MAX_LABEL, "...");
    } catch (RuntimeException | StackOverflowError e) {
      return node.problem.getClass().getName();
    }
  }
}
