package dev.cleave.impl.patterns;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.cleave.Parallel;
import dev.cleave.Parallel.ItemFunction;
import dev.cleave.Parallel.ItemPredicate;
import dev.cleave.Pipeline;
import dev.cleave.RangeFunction;
import dev.cleave.Schedule;
import dev.cleave.Scope;
import dev.cleave.TaskGraph;
import dev.cleave.WorkerPool;
import dev.cleave.impl.patterns.collections.Items;
import dev.cleave.impl.patterns.flow.Graph;
import dev.cleave.impl.patterns.flow.Region;
import dev.cleave.impl.patterns.flow.Stages;
import dev.cleave.impl.patterns.flow.WorkPool;
import dev.cleave.impl.patterns.launch.PatternJobs;
import dev.cleave.impl.patterns.loops.ArrayType;
import dev.cleave.impl.patterns.loops.Loops;
import dev.cleave.impl.patterns.loops.Reductions;
import dev.cleave.impl.patterns.loops.Scans;
import dev.cleave.impl.patterns.scope.SpawnScope;
import dev.cleave.impl.patterns.sorts.PrimitiveSorts;
import dev.cleave.impl.patterns.sorts.StableSort;
import dev.cleave.impl.pool.LocalPool;
import dev.cleave.impl.worker.JobParts;
import dev.cleave.internal.Ranges;
import dev.cleave.internal.Sorts;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import java.util.stream.Collector;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/** The companion patterns on one pool. */
public final class LocalParallel implements Parallel {
  /** Enough for a slow item not to idle the other workers at once. */
  private static final int FARM_ITEMS_PER_WORKER = 8;

  private final PatternJobs jobs;

  public LocalParallel(WorkerPool pool) {
    this(new PatternJobs(LocalPool.behind(pool)));
  }

  private LocalParallel(PatternJobs jobs) {
    this.jobs = jobs;
  }

  /** Returns the patterns on the pool, and with the worker limit, of {@code job}. */
  public static LocalParallel like(JobParts job) {
    return new LocalParallel(PatternJobs.like(job));
  }

  /** Returns what starts jobs on this pool, within these limits. */
  public PatternJobs jobs() {
    return jobs;
  }

  @Override
  public Parallel isolated() {
    return new LocalParallel(jobs.isolated());
  }

  @Override
  public Parallel withTimeout(Duration timeout) {
    checkArgument(!timeout.isNegative(), "timeout: %s (expected zero or more)", timeout);
    return new LocalParallel(jobs.withTimeout(timeout));
  }

  @Override
  public Parallel withMaxWorkers(int maxWorkers) {
    return new LocalParallel(jobs.withMaxWorkers(positive("maxWorkers", maxWorkers)));
  }

  @Override
  public void forEach(int from, int to, Schedule schedule, IntConsumer body) {
    Loops.overInts(jobs, from, to, schedule, requireNonNull(body, "body"));
  }

  @Override
  public <T extends @Nullable Object> void forEach(
      List<T> list, Schedule schedule, Consumer<? super T> body) {
    Items.<T>forEach(jobs, requireNonNull(list, "list"), schedule, requireNonNull(body, "body"));
  }

  @Override
  public void forEachLong(long from, long to, Schedule schedule, LongConsumer body) {
    Loops.overLongs(jobs, from, to, schedule, requireNonNull(body, "body"));
  }

  @Override
  public void forEachChunk(int from, int to, Schedule schedule, RangeConsumer body) {
    Loops.overChunks(
        jobs,
        requireNonNull(body, "body"),
        from,
        to,
        schedule,
        (lo, hi) -> body.accept((int) lo, (int) hi));
  }

  @Override
  public <T extends @Nullable Object> void forEachChunk(
      List<T> list, Schedule schedule, Consumer<? super List<T>> body) {
    Items.<T>forEachChunk(
        jobs, requireNonNull(list, "list"), schedule, requireNonNull(body, "body"));
  }

  @Override
  public void forEachLongChunk(long from, long to, Schedule schedule, LongRangeConsumer body) {
    Loops.overChunks(jobs, requireNonNull(body, "body"), from, to, schedule, body);
  }

  @Override
  public <R extends @Nullable Object> R reduce(
      int from, int to, RangeFunction<R> part, BinaryOperator<R> merge) {
    return Reductions.<R>reduce(
        jobs.calling(requireNonNull(part, "part"), requireNonNull(merge, "merge")),
        part,
        from,
        to,
        part,
        merge);
  }

  @Override
  public <R extends @Nullable Object> R reduce(
      int from, int to, int grain, RangeFunction<R> part, BinaryOperator<R> merge) {
    return Reductions.<R>reduce(
        jobs.calling(requireNonNull(part, "part"), requireNonNull(merge, "merge")),
        part,
        from,
        to,
        positive("grain", grain),
        part,
        merge);
  }

  @Override
  public int reduce(int[] values, int identity, IntBinaryOperator op) {
    return Reductions.reduce(jobs, ArrayType.INTS, values, identity, op);
  }

  @Override
  public long reduce(long[] values, long identity, LongBinaryOperator op) {
    return Reductions.reduce(jobs, ArrayType.LONGS, values, identity, op);
  }

  @Override
  public double reduce(double[] values, double identity, DoubleBinaryOperator op) {
    return Reductions.reduce(jobs, ArrayType.DOUBLES, values, identity, op);
  }

  @Override
  public <T extends @Nullable Object> T reduce(T[] values, T identity, BinaryOperator<T> op) {
    return Reductions.reduce(jobs, ArrayType.<T>objects(), values, identity, op);
  }

  @Override
  public void scan(int[] values, IntBinaryOperator op) {
    Scans.scan(jobs, ArrayType.INTS, values, op);
  }

  @Override
  public void scan(long[] values, LongBinaryOperator op) {
    Scans.scan(jobs, ArrayType.LONGS, values, op);
  }

  @Override
  public void scan(double[] values, DoubleBinaryOperator op) {
    Scans.scan(jobs, ArrayType.DOUBLES, values, op);
  }

  @Override
  public <T extends @Nullable Object> void scan(T[] values, BinaryOperator<T> op) {
    Scans.scan(jobs, ArrayType.<T>objects(), values, op);
  }

  @Override
  public void sort(int[] values) {
    sort(values, 0, requireNonNull(values, "values").length);
  }

  @Override
  public void sort(long[] values) {
    sort(values, 0, requireNonNull(values, "values").length);
  }

  @Override
  public void sort(double[] values) {
    sort(values, 0, requireNonNull(values, "values").length);
  }

  @Override
  public <T extends @Nullable Object> void sort(T[] values, @Nullable Comparator<? super T> order) {
    StableSort.sort(jobs, requireNonNull(values, "values"), Sorts.<T>orNatural(order));
  }

  @Override
  public void sort(int[] values, int from, int to) {
    Ranges.checkWithin(requireNonNull(values, "values").length, from, to);
    PrimitiveSorts.sort(jobs, values, from, to);
  }

  @Override
  public void sort(long[] values, int from, int to) {
    Ranges.checkWithin(requireNonNull(values, "values").length, from, to);
    PrimitiveSorts.sort(jobs, values, from, to);
  }

  @Override
  public void sort(double[] values, int from, int to) {
    Ranges.checkWithin(requireNonNull(values, "values").length, from, to);
    PrimitiveSorts.sort(jobs, values, from, to);
  }

  @Override
  public <T extends @Nullable Object, R extends @Nullable Object> List<R> map(
      Collection<T> items, ItemFunction<? super T, ? extends R> function) {
    return Items.<T, R>map(
        jobs, requireNonNull(items, "items"), requireNonNull(function, "function"));
  }

  @Override
  public <T extends @Nullable Object> List<T> filter(
      Collection<T> items, ItemPredicate<? super T> test) {
    return Items.<T>filter(jobs, requireNonNull(items, "items"), requireNonNull(test, "test"));
  }

  @Override
  public <T extends @Nullable Object> Optional<@NonNull T> findFirst(
      Collection<T> items, ItemPredicate<? super T> test) {
    return Items.<T>findFirst(jobs, requireNonNull(items, "items"), requireNonNull(test, "test"));
  }

  @Override
  public <T extends @Nullable Object> boolean anyMatch(
      Collection<T> items, ItemPredicate<? super T> test) {
    return Items.<T>anyMatch(jobs, requireNonNull(items, "items"), requireNonNull(test, "test"));
  }

  @Override
  public <T extends @Nullable Object, A extends @Nullable Object, R extends @Nullable Object>
      R collect(Collection<T> items, Collector<? super T, A, R> collector) {
    return Items.<T, A, R>collect(
        jobs, requireNonNull(items, "items"), requireNonNull(collector, "collector"));
  }

  @Override
  public <T extends @Nullable Object, A extends @Nullable Object, R extends @Nullable Object>
      R collect(Spliterator<T> items, Collector<? super T, A, R> collector) {
    return Items.<T, A, R>collect(
        jobs, requireNonNull(items, "items"), requireNonNull(collector, "collector"));
  }

  @Override
  public void invoke(Runnable... actions) {
    List<Runnable> all = List.of(actions);
    if (!all.isEmpty()) {
      SpawnScope.invoke(jobs.calling((Object[]) actions), all);
    }
  }

  @Override
  public void scope(Consumer<Scope> body) {
    SpawnScope.open(
        jobs,
        requireNonNull(body, "body"),
        scope -> {
          body.accept(scope);
          return scope;
        });
  }

  @Override
  public <R extends @Nullable Object> R computeInScope(Function<Scope, R> body) {
    return SpawnScope.open(jobs, requireNonNull(body, "body"), body);
  }

  @Override
  public <T extends @Nullable Object> void workPool(
      Iterable<? extends T> items, BiConsumer<? super T, Consumer<T>> body) {
    WorkPool.<T>run(jobs, requireNonNull(items, "items"), requireNonNull(body, "body"));
  }

  @Override
  public <T extends @Nullable Object, R extends @Nullable Object> void farm(
      Iterator<T> items, Function<? super T, ? extends R> work, Consumer<? super R> sink) {
    pipeline(items, FARM_ITEMS_PER_WORKER * jobs.workers()).<R>parallel(work).run(sink);
  }

  @Override
  public <T extends @Nullable Object> Pipeline<T> pipeline(Iterator<T> source, int maxInFlight) {
    return Stages.from(
        jobs, requireNonNull(source, "source"), positive("maxInFlight", maxInFlight));
  }

  @Override
  public TaskGraph graph() {
    return new Graph(jobs);
  }

  @Override
  public void region(int maxMembers, Consumer<Member> body) {
    Region.run(jobs, positive("maxMembers", maxMembers), requireNonNull(body, "body"));
  }

  private static int positive(String name, int value) {
    checkArgument(value >= 1, "%s: %s (expected 1 or more)", name, value);
    return value;
  }
}
