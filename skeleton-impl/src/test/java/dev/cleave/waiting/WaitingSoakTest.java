package dev.cleave.waiting;

import static dev.cleave.testing.Skeletons.leaves;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.common.base.Throwables;
import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.PoolStats;
import dev.cleave.WorkerPool;
import dev.cleave.testing.Exhaustive;
import dev.cleave.testing.Waits;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random {@link Nest}s on pools of one and two workers, with stops, interrupts and {@code close()}
 * from outside. The properties soak.seconds (per pool size) and soak.seed set its length and seed.
 */
class WaitingSoakTest {
  private static final long SECONDS = Long.getLong("soak.seconds", Exhaustive.choose(1L, 3L));
  private static final long SEED = Long.getLong("soak.seed", 1);

  private enum Event {
    NONE,
    CANCEL,
    TIMEOUT,
    INTERRUPT,
    CLOSE,
    CLOSE_IN_A_CALLBACK
  }

  // Each round has a timeout of its own, in Background.get().
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  @Timeout(value = 1, unit = TimeUnit.DAYS)
  void nothingHangsAndNoInterruptStrays(int workers) throws Exception {
    SplittableRandom seeds = new SplittableRandom(SEED + workers);
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS);
    int rounds = 0;
    for (; System.nanoTime() < end; rounds++) {
      long seed = seeds.nextLong();
      Waits.Background<PoolStats> round =
          Waits.inBackground(() -> play(workers, new SplittableRandom(seed)));
      try {
        assertThat(round.get())
            .extracting(PoolStats::runningJobs, PoolStats::threads, PoolStats::blockedThreads)
            .containsOnly(0);
      } catch (ExecutionException | TimeoutException e) {
        throw new AssertionError("round " + seed + "\n" + stacks(), e);
      }
    }
    System.out.println(workers + " workers soaked with " + rounds + " nests");
  }

  private static String stacks() {
    StringBuilder all = new StringBuilder();
    Thread.getAllStackTraces()
        .forEach((thread, stack) -> all.append(thread).append(Arrays.toString(stack)).append('\n'));
    return all.toString();
  }

  private static PoolStats play(int workers, SplittableRandom random) throws Exception {
    Event event = Event.values()[random.nextInt(Event.values().length)];
    // One flag cannot show the program's interrupt behind that of an inner stop.
    Nest nest =
        Nest.random(random, 1 + random.nextInt(6), /* withStops= */ event != Event.INTERRUPT);
    WorkerPool pool = WorkerPool.create(PoolConfig.builder().workers(workers).build());
    DivideAndConquer<?, Long> shared =
        leaves(
                1 + random.nextInt(8),
                leaf -> {
                  TimeUnit.MILLISECONDS.sleep(1);
                  return leaf == 0 ? 1L : 0L;
                })
            .on(pool);
    shared.computeAsync();
    Nest.Stage stage = new Nest.Stage(pool, shared, event == Event.INTERRUPT);
    CountDownLatch started = new CountDownLatch(1);
    DivideAndConquer<?, Long> job =
        leaves(
                1,
                leaf -> {
                  started.countDown();
                  return nest.run(stage);
                })
            .on(pool);
    long delay = random.nextLong(3_000_000);
    if (event == Event.TIMEOUT) {
      job.timeout(Duration.ofNanos(delay));
    }
    CompletableFuture<Void> callback = CompletableFuture.completedFuture(null);
    if (event == Event.CLOSE_IN_A_CALLBACK) {
      callback = job.computeAsync().thenRun(pool::close);
    } else if (random.nextBoolean()) {
      job.computeAsync();
    }
    Thread caller = Thread.currentThread();
    CompletableFuture<Void> meddler =
        CompletableFuture.runAsync(
            () -> {
              if (event != Event.TIMEOUT) {
                Waits.await(started);
              }
              LockSupport.parkNanos(delay);
              switch (event) {
                case CANCEL -> job.cancel();
                case INTERRUPT -> caller.interrupt();
                case CLOSE -> pool.close();
                default -> {}
              }
            },
            task -> new Thread(task).start());

    Throwable thrown = catchThrowable(job::compute);
    meddler.join();
    callback.join();

    assertThat(Thread.interrupted()).as("%s %s", event, nest).isEqualTo(event == Event.INTERRUPT);
    if (thrown != null && Set.of(Event.CANCEL, Event.TIMEOUT, Event.INTERRUPT).contains(event)) {
      assertThat(Throwables.getCausalChain(thrown))
          .as("%s %s", event, nest)
          .hasAtLeastOneElementOfType(CancellationException.class);
    } else {
      assertThat(job.getResult()).as("%s %s", event, nest).isEqualTo(nest.count());
    }
    assertThat(shared.getResult()).isEqualTo(1);
    pool.close();
    return pool.stats();
  }
}
