package dev.cleave.bench.workload;

import com.google.common.base.Ascii;
import com.google.common.base.Suppliers;
import com.google.common.collect.Range;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.Engine;
import dev.cleave.Fork;
import dev.cleave.Parallel;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One input, the check of its answer, and every way to solve it: Cleave's, by {@link Form}, and the
 * same algorithm in each {@link Peer}'s best ordinary form.
 *
 * <p>An entry of {@link Workload} starts from the check and adds the ways that fit. The lab then
 * asks for the way of one {@link Case}, and the command line for a {@link Solver}.
 *
 * @param <R> the result, which is the same whoever solves the input
 */
public final class Contest<R> {
  /** The pools that a way may use. */
  public record Pools(WorkerPool cleave, Parallel parallel, ForkJoinPool forkJoin) {
    /** Returns {@code cleave} beside a ForkJoinPool of its size, which has no thread until used. */
    public static Pools beside(WorkerPool cleave) {
      return new Pools(cleave, Parallel.on(cleave), new ForkJoinPool(cleave.config().workers()));
    }

    public Pools withTimeout(Duration timeout) {
      return new Pools(cleave, parallel.withTimeout(timeout), forkJoin);
    }
  }

  /**
   * A skeleton with its problem.
   *
   * @param skeletonAt makes the skeleton for a threshold, which one that has none ignores
   * @param result makes the contest's result of the skeleton's
   */
  public record Solver<P, Q extends @Nullable Object, R>(
      IntFunction<Skeleton<P, Q>> skeletonAt, Supplier<P> problem, Function<Q, R> result) {
    /** Makes the skeleton, and returns what solves the problem with it on {@code engine}. */
    @SuppressWarnings("NullAway") // Before JDK 21, javac hides that a result may be null.
    public Supplier<R> on(Engine engine, int threshold) {
      Skeleton<P, Q> skeleton = skeletonAt.apply(threshold);
      return () -> result.apply(skeleton.solve(problem.get(), engine));
    }
  }

  /**
   * What the user sees of a result.
   *
   * @param answer a number, a string, or a record of those
   * @param details what else there is to say of it, by name
   * @param warnings what the user should know of a result that is not whole
   */
  public record Shown(Object answer, Map<String, Object> details, List<String> warnings) {
    static Shown of(Object answer) {
      return new Shown(answer, Map.of(), List.of());
    }
  }

  /** Prepares a way for a threshold, which is never timed, and returns the part that is. */
  private interface Way<R> {
    Supplier<R> prepare(Pools pools, int threshold);
  }

  private final Consumer<R> check;
  private final Map<Form, Solver<?, ?, R>> solvers = new EnumMap<>(Form.class);
  private final Map<Form, Way<R>> ours = new EnumMap<>(Form.class);
  private final Map<Peer, Way<R>> peers = new EnumMap<>(Peer.class);
  private Form fastest = Form.PLAIN;
  private Consumer<WorkerPool> reset = pool -> {};
  private Function<R, Shown> shown = Shown::of;

  private Contest(Consumer<R> check) {
    this.check = check;
  }

  /** Starts a contest whose check throws {@link IllegalStateException} at a wrong result. */
  static <R> Contest<R> checkedBy(Consumer<R> check) {
    return new Contest<>(check);
  }

  /** Starts a contest with an independent answer, which is worked out when first needed. */
  static <R> Contest<R> expecting(Supplier<R> answer) {
    Supplier<R> once = Suppliers.memoize(answer::get);
    return checkedBy(result -> expect(once.get(), result));
  }

  /** Throws {@link IllegalStateException} unless the two are equal. */
  public static void expect(Object expected, Object actual) {
    if (!expected.equals(actual)) {
      throw new IllegalStateException(
          "wrong answer: " + abridge(actual) + " (expected " + abridge(expected) + ")");
    }
  }

  static void expectNear(double expected, double actual, double tolerance) {
    if (!(Math.abs(actual - expected) <= tolerance)) {
      expect(expected, actual);
    }
  }

  private static String abridge(Object value) {
    return Ascii.truncate(value.toString(), 200, "...");
  }

  @CanIgnoreReturnValue
  <P> Contest<R> skeleton(Form form, IntFunction<Skeleton<P, R>> skeletonAt, Supplier<P> problem) {
    return skeleton(form, new Solver<>(skeletonAt, problem, result -> result));
  }

  @CanIgnoreReturnValue
  Contest<R> skeleton(Form form, Solver<?, ?, R> solver) {
    solvers.put(form, solver);
    ours.put(form, (pools, threshold) -> solver.on(pools.cleave(), threshold));
    return this;
  }

  /** Adds a way of Cleave's that is no skeleton. */
  @CanIgnoreReturnValue
  Contest<R> cleave(Form form, Function<Pools, R> way) {
    ours.put(form, (pools, threshold) -> () -> way.apply(pools));
    return this;
  }

  @CanIgnoreReturnValue
  Contest<R> forking(Form form, Fork.Branch<R, RuntimeException> body) {
    return cleave(form, pools -> Fork.compute(pools.parallel(), body));
  }

  @CanIgnoreReturnValue
  Contest<R> peer(Peer peer, Function<Pools, R> way) {
    peers.put(peer, (pools, threshold) -> () -> way.apply(pools));
    return this;
  }

  /** Adds a peer that needs no pool but the JDK's common one. */
  @CanIgnoreReturnValue
  Contest<R> peer(Peer peer, Supplier<R> way) {
    peers.put(peer, (pools, threshold) -> way);
    return this;
  }

  /** Adds a peer that is a task for ForkJoinPool, made anew for each run from the threshold. */
  @CanIgnoreReturnValue
  Contest<R> task(Peer peer, IntFunction<ForkJoinTask<R>> taskAt) {
    peers.put(peer, (pools, threshold) -> () -> pools.forkJoin().invoke(taskAt.apply(threshold)));
    return this;
  }

  /**
   * Adds the two peers that choose a {@linkplain CutOffs cut-off} of their own.
   *
   * @param range where to look for the best: among sizes or, for want of one, depths
   * @param taskAt makes the task for one of those, or for {@link Case#AUTO}
   */
  @CanIgnoreReturnValue
  Contest<R> cutOffs(Range<Integer> range, IntFunction<ForkJoinTask<R>> taskAt) {
    peers.put(
        Peer.TUNED_FORK_JOIN,
        (pools, threshold) -> {
          int best = CutOffs.sweep(this, range, taskAt, pools);
          return () -> pools.forkJoin().invoke(taskAt.apply(best));
        });
    return task(Peer.SURPLUS_FORK_JOIN, threshold -> taskAt.apply(Case.AUTO));
  }

  /** Names the skeleton that {@code run} uses, if that is not the plain one. */
  @CanIgnoreReturnValue
  Contest<R> runAs(Form form) {
    fastest = form;
    return this;
  }

  /** Gives what must come before each run, such as restoring input that the last one changed. */
  @CanIgnoreReturnValue
  Contest<R> resetBy(Consumer<WorkerPool> reset) {
    this.reset = reset;
    return this;
  }

  @CanIgnoreReturnValue
  Contest<R> shownAs(Function<R, Shown> shown) {
    this.shown = shown;
    return this;
  }

  public Set<Form> forms() {
    return Collections.unmodifiableSet(ours.keySet());
  }

  public Set<Peer> peers() {
    return Collections.unmodifiableSet(peers.keySet());
  }

  public boolean isSkeleton() {
    return !solvers.isEmpty();
  }

  public Solver<?, ?, R> solver(Form form) {
    return find(solvers, form);
  }

  /** Returns the skeleton that {@code run} uses. */
  public Solver<?, ?, R> fastest() {
    return solver(fastest);
  }

  /** Prepares the way that {@code trial} names, and returns the part to time. */
  public Supplier<R> way(Case trial, Pools pools) {
    return trial.peer() == Peer.CLEAVE
        ? find(ours, trial.form()).prepare(pools, trial.threshold())
        : way(trial.peer(), pools, trial.threshold());
  }

  /** Prepares a peer's way, and returns the part to time. */
  public Supplier<R> way(Peer peer, Pools pools, int threshold) {
    return find(peers, peer).prepare(pools, threshold);
  }

  private static <K extends Enum<K>, V> V find(Map<K, V> ways, K key) {
    V way = ways.get(key);
    if (way == null) {
      throw new IllegalArgumentException("this workload has no way " + key.name());
    }
    return way;
  }

  /** Makes ready for the next run on {@code pool}. Never timed. */
  public void reset(WorkerPool pool) {
    reset.accept(pool);
  }

  /** Returns the problem of one of this contest's solvers, reset for each run on {@code pool}. */
  public <P> Supplier<P> freshProblems(Solver<P, ?, ?> solver, WorkerPool pool) {
    return () -> {
      reset(pool);
      return solver.problem().get();
    };
  }

  /** Throws {@link IllegalStateException} unless {@code result} is right. */
  public void check(R result) {
    check.accept(result);
  }

  public Shown show(R result) {
    return shown.apply(result);
  }
}
