package dev.cleave.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.ContextCarrier;
import dev.cleave.CurrentJob;
import dev.cleave.DivideAndConquer;
import dev.cleave.IndexRange;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.Threshold;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Configs;
import dev.cleave.testing.Exhaustive;
import dev.cleave.testing.Forms;
import dev.cleave.testing.RandomTree;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.StackEnd;
import dev.cleave.testing.Waits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random trees, failures, stops, nesting, overflows, bad hooks and callers, against the serial
 * elision. The properties soak.seconds (per queue), soak.seed and soak.queue set its length, seed
 * and queue.
 */
@Tag("many-processors")
class SoakTest {
  private static final long SECONDS = Long.getLong("soak.seconds", Exhaustive.choose(1L, 2L));
  private static final long SEED = Long.getLong("soak.seed", 1);
  private static final int CALLERS = 4;
  private static final int JOBS_PER_CALLER = 25;

  private enum Event {
    NONE,
    NEST,
    THROW,
    CANCEL,
    INTERRUPT,
    TIMEOUT,
    OVERFLOW,
    BAD_LISTENER,
    BAD_CARRIER,
    FINISH_PATTERN
  }

  /** Set for a job whose carrier throws it, after its work or instead. */
  private static final ThreadLocal<RuntimeException> CARRIER_FAILURE = new ThreadLocal<>();

  private static ContextCarrier.Snapshot capture() {
    RuntimeException failure = CARRIER_FAILURE.get();
    return work -> {
      if (failure == null || failure.hashCode() % 2 == 0) {
        work.run();
      }
      if (failure != null) {
        throw failure;
      }
    };
  }

  static Stream<QueueStrategy> queues() {
    String only = System.getProperty("soak.queue");
    return only == null
        ? Stream.of(QueueStrategy.values())
        : Stream.of(QueueStrategy.valueOf(only));
  }

  // Each round has a timeout of its own, in Background.get().
  @ParameterizedTest
  @MethodSource("queues")
  @Timeout(value = 1, unit = TimeUnit.DAYS)
  void agreesWithTheSerialElision(QueueStrategy queue) throws Exception {
    SplittableRandom random = new SplittableRandom(SEED);
    List<PoolConfig> configs =
        Configs.every(1, 2, 3, 8).stream().filter(c -> c.queue() == queue).toList();
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS);
    int rounds = 0;
    for (; System.nanoTime() < end; rounds++) {
      WorkerPool pool =
          WorkerPool.create(
              Configs.like(configs.get(random.nextInt(configs.size())))
                  .context(SoakTest::capture)
                  .build());
      List<Waits.Background<Void>> callers = new ArrayList<>();
      for (int i = 0; i < CALLERS; i++) {
        long seed = random.nextLong();
        callers.add(Waits.inBackground(256 * 1024, () -> call(pool, seed)));
      }
      for (Waits.Background<Void> caller : callers) {
        caller.get();
      }
      assertThat(
              Waits.inBackground(
                      () -> {
                        pool.close();
                        return "closed";
                      })
                  .get())
          .isEqualTo("closed");
    }
    System.out.println(queue + " soaked with " + rounds * CALLERS * JOBS_PER_CALLER + " jobs");
  }

  private static Void call(WorkerPool pool, long seed) throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    for (int job = 0; job < JOBS_PER_CALLER; job++) {
      Event event = Event.values()[random.nextInt(Event.values().length)];
      new Scenario(pool, event, new RandomTree(random.nextLong(), 1 << random.nextInt(15)))
          .play(random);
    }
    return null;
  }

  /** One job, in which the event happens at about one leaf in 200. */
  private static final class Scenario {
    private final WorkerPool pool;
    private final Event event;
    private final RandomTree tree;
    private final Skeleton<Object, Object> skeleton;
    private final Object problem;
    private final DivideAndConquer<Object, Object> job;
    private final Thread caller = Thread.currentThread();
    private final RuntimeException failure = new RuntimeException();
    private final AtomicBoolean happened = new AtomicBoolean();
    private final AtomicInteger running = new AtomicInteger();

    private volatile boolean rehearsing;

    @SuppressWarnings("unchecked") // Each form gets a problem of its own type.
    Scenario(WorkerPool pool, Event event, RandomTree tree) {
      this.pool = pool;
      this.event = event;
      this.tree = tree;
      int form = (int) ((tree.seed() >>> 40) % 9);
      problem =
          form == 2
              ? (Object) (long) tree.size()
              : form == 3 || form == 6 ? new IndexRange(0, tree.size()) : tree;
      skeleton = (Skeleton<Object, Object>) skeletonOf(form);
      job = new DivideAndConquer<>(skeleton, problem);
    }

    private Skeleton<?, ?> skeletonOf(int form) {
      Recursion.LongMerge mix = (left, right) -> 31 * left + right;
      return switch (form) {
        case 1 -> Forms.TREES.foldLong(this::leaf, RandomTree::size, mix);
        case 2 ->
            Recursion.ofLongs(n -> n / 2, n -> n - n / 2, n -> n < 4)
                .foldLong(n -> leaf(new RandomTree(tree.seed() + n, 1)), mix);
        case 3 ->
            Recursion.halving(1)
                .foldLong((from, to) -> leaf(new RandomTree(tree.seed() + from, 1)), mix);
        case 4 -> Forms.TREES.foldLong(this::leaf, RandomTree::size, mix).memoized();
        // Nothing is pruned, so every event is one that the serial search meets too.
        case 5 ->
            Forms.TREES.maximize(node -> leaf(node) % 3 == 0, node -> node.size() % 5, node -> 9);
        case 6 -> Recursion.halving().foldLong((from, to) -> serialRange(from, to, mix), mix);
        case 7 ->
            Recursion.<RandomTree>of(
                    (node, out) -> node.children().forEach(out),
                    Threshold.auto(RandomTree::size, 1))
                .foldLong(node -> serialTree(node, mix), RandomTree::size, mix);
        default ->
            Skeleton.<RandomTree, Long>builder()
                .divide(RandomTree::children)
                .combine(RandomTree::hash)
                .base(this::leaf)
                .threshold(RandomTree::isLeaf)
                .build();
      };
    }

    private long serialRange(int from, int to, Recursion.LongMerge mix) throws Exception {
      int middle = (from + to) / 2;
      return to - from == 1
          ? leaf(new RandomTree(tree.seed() + from, 1))
          : mix.merge(serialRange(from, middle, mix), serialRange(middle, to, mix));
    }

    private long serialTree(RandomTree node, Recursion.LongMerge mix) throws Exception {
      long total = node.size() == 1 ? leaf(node) : node.size();
      for (RandomTree child : node.children()) {
        total = mix.merge(total, serialTree(child, mix));
      }
      return total;
    }

    private long leaf(RandomTree leaf) throws Exception {
      assertThat(running.incrementAndGet()).isLessThanOrEqualTo(pool.config().workers());
      try {
        if (leaf.seed() % 200 == 1 && !rehearsing) {
          happen(new RandomTree(leaf.seed(), 300));
        }
        return leaf.seed();
      } finally {
        running.decrementAndGet();
      }
    }

    private void happen(RandomTree nested) throws Exception {
      happened.set(true);
      switch (event) {
        case NONE, BAD_LISTENER, BAD_CARRIER -> {}
        case OVERFLOW -> StackEnd.overflows(nested.hashCode() & 255, () -> useThePool(nested));
        case FINISH_PATTERN -> finishAPattern(nested.seed());
        case THROW -> throw failure;
        case CANCEL -> job.cancel();
        case INTERRUPT -> caller.interrupt();
        case NEST, TIMEOUT ->
            assertThat(new DivideAndConquer<>(RandomTree.HASH, nested).on(pool).compute())
                .isEqualTo(Skeletons.recurse(RandomTree.HASH, nested));
      }
    }

    private void useThePool(RandomTree nested) {
      new DivideAndConquer<>(RandomTree.HASH, nested).on(pool).compute();
      Parallel.on(pool).invoke(() -> {}, () -> Parallel.on(pool).forEach(0, 9, i -> {}));
    }

    private void finishAPattern(long seed) {
      Parallel parallel = Parallel.on(pool);
      AtomicLong callsLeft = new AtomicLong(1 + (seed >>> 8) % 5_000);
      IntUnaryOperator work =
          n -> callsLeft.decrementAndGet() == 0 && CurrentJob.finishWith(null) ? 0 : n;
      Integer[] values = new SplittableRandom(seed).ints(9_000).boxed().toArray(Integer[]::new);
      Integer[] before = values.clone();
      switch ((int) ((seed >>> 32) % 5)) {
        case 0 ->
            parallel.forEach(0, values.length, i -> assertThat(work.applyAsInt(i)).isIn(0, i));
        case 1 -> parallel.sort(values, (a, b) -> work.applyAsInt(a.compareTo(b)));
        case 2 -> parallel.scan(new long[values.length], (a, b) -> work.applyAsInt(1));
        case 3 -> parallel.farm(Arrays.asList(values).iterator(), work::applyAsInt, n -> {});
        default ->
            parallel.scope(
                scope -> Arrays.stream(values).forEach(n -> scope.spawn(() -> work.applyAsInt(n))));
      }
      assertThat(callsLeft.get()).isNotPositive();
      assertThat(Arrays.equals(values, before)).isTrue();
    }

    void play(SplittableRandom random) throws Exception {
      CARRIER_FAILURE.set(event == Event.BAD_CARRIER ? failure : null);
      if (event == Event.OVERFLOW) {
        useThePool(new RandomTree(1, 9)); // Lambdas cannot be linked at the end of the stack.
      }
      if (event == Event.BAD_LISTENER) {
        job.onSteal(
                (thief, victim, depth) -> {
                  throw failure;
                })
            .onProgress(
                share -> {
                  throw failure;
                });
      }

      job.on(pool).maxWorkers(1 + random.nextInt(10));
      if (event == Event.TIMEOUT) {
        job.timeout(Duration.ofNanos(random.nextInt(2_000_000)));
      }
      // The carrier sees every worker of an asynchronous job.
      if (random.nextBoolean() || event == Event.BAD_CARRIER) {
        job.computeAsync();
      }
      Object outcome;
      try {
        outcome = job.compute();
      } catch (RuntimeException e) {
        outcome = e;
      }
      boolean interrupted = Thread.interrupted();

      String story = pool + " " + event + " " + tree;
      assertThat(running).as(story).hasValue(0);
      assertThat(interrupted).as(story).isEqualTo(event == Event.INTERRUPT && happened.get());
      boolean mayStop = event == Event.TIMEOUT || interrupted;
      if ((event == Event.THROW && happened.get())
          || event == Event.BAD_LISTENER
          || event == Event.BAD_CARRIER) {
        assertThat(outcome).as(story).isSameAs(failure);
      } else if ((event == Event.CANCEL && happened.get())
          || (mayStop && outcome instanceof Throwable)) {
        assertThat(outcome).as(story).isInstanceOf(CancellationException.class);
      } else {
        rehearsing = true;
        assertThat(outcome).as(story).isEqualTo(Skeletons.recurse(skeleton, problem));
      }
    }
  }
}
