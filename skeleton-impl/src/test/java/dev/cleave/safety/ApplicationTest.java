package dev.cleave.safety;

import static com.google.common.base.Preconditions.checkState;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cleave.ContextCarrier;
import dev.cleave.CurrentJob;
import dev.cleave.DeadlineException;
import dev.cleave.DivideAndConquer;
import dev.cleave.Engine;
import dev.cleave.IndexRange;
import dev.cleave.Parallel;
import dev.cleave.PoolConfig;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import dev.cleave.testing.ChildJvm;
import dev.cleave.testing.Waits;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ApplicationTest {
  private static final ThreadLocal<String> TRACE = new ThreadLocal<>();

  private final BlockingQueue<Throwable> uncaught = new LinkedBlockingQueue<>();
  private final WorkerPool pool = WorkerPool.create(config().build());
  private final Executor executor = pool.executor();

  /** Public, for the service loader. */
  public static final class Tracing implements ContextCarrier {
    @Override
    public Snapshot capture() {
      String captured = TRACE.get();
      return work -> {
        String own = TRACE.get();
        TRACE.set(captured);
        work.run();
        TRACE.set(own);
      };
    }

    public static void main(String[] args) {
      TRACE.set("carried");
      System.out.println(
          CompletableFuture.supplyAsync(TRACE::get, WorkerPool.common().executor()).join());
    }
  }

  @AfterEach
  void closePool() {
    TRACE.remove();
    pool.close();
  }

  private PoolConfig.Builder config() {
    return PoolConfig.builder()
        .workers(2)
        .context(new Tracing())
        .threadFactory(
            body -> {
              Thread thread = new Thread(body, "own");
              thread.setUncaughtExceptionHandler((where, thrown) -> uncaught.add(thrown));
              return thread;
            });
  }

  private <T> T inTask(Supplier<T> task) {
    return CompletableFuture.supplyAsync(task, executor).join();
  }

  @Test
  void aTaskRunsOnTheFactorysThreadWithItsSubmittersContextAndPool() {
    TRACE.set("request");
    assertThat(inTask(() -> Thread.currentThread().getName() + " " + TRACE.get()))
        .isEqualTo("own request");
    assertThat(inTask(Engine::current)).isSameAs(pool);
    assertThat(Engine.current()).isSameAs(WorkerPool.common());
  }

  @Test
  void theCommonPoolFindsCarriersOnTheClassPath(@TempDir Path folder) throws Exception {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(ContextCarrier.class.getName()), Tracing.class.getName());
    String path = folder + File.pathSeparator + System.getProperty("java.class.path");
    assertThat(ChildJvm.run(Tracing.class, "-cp", path)).containsExactly("carried");
  }

  @Test
  void anExceptionReachesTheHandlerAndThePoolKeepsItsThreads() throws Exception {
    // A thread that died would reach the handler too, and a count would not show its replacement.
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    try (WorkerPool two = WorkerPool.create(config().maxSpareThreads(0).build())) {
      for (int i = 0; i < 10; i++) {
        Error failure = new Error("task " + i);
        two.executor()
            .execute(
                () -> {
                  threads.add(Thread.currentThread());
                  throw failure;
                });
        assertThat(uncaught.take()).isSameAs(failure);
      }
      assertThat(threads).hasSizeBetween(1, 2).allMatch(Thread::isAlive);
    }
  }

  private int fibByJoins(int n) {
    if (n < 2) {
      return n;
    }
    CompletableFuture<Integer> left =
        CompletableFuture.supplyAsync(() -> fibByJoins(n - 1), executor);
    return fibByJoins(n - 2) + left.join();
  }

  @Test
  void moreNestedJoinsThanSpareThreadsDoNotStarve() {
    assertThat(inTask(() -> fibByJoins(15))).isEqualTo(610);
  }

  @Test
  void endlessTasksLeaveRoomForAJob() {
    // With no spare thread, the job's second worker must be one that the tasks have given up.
    try (WorkerPool two = WorkerPool.create(config().maxSpareThreads(0).build())) {
      AtomicBoolean done = new AtomicBoolean();
      Set<Thread> ofTasks = ConcurrentHashMap.newKeySet();
      Runnable again =
          new Runnable() {
            @Override
            public void run() {
              ofTasks.add(Thread.currentThread());
              if (!done.get()) {
                two.executor().execute(this);
              }
            }
          };
      Set<Thread> ofJob = ConcurrentHashMap.newKeySet();
      CountDownLatch both = new CountDownLatch(2);
      try {
        IntStream.range(0, 4).forEach(i -> two.executor().execute(again));
        Waits.until("the tasks have both threads", () -> ofTasks.size() == 2);
        Parallel.on(two)
            .forEach(
                0,
                2,
                i -> {
                  ofJob.add(Thread.currentThread());
                  Waits.meet(both);
                });
      } finally {
        done.set(true);
      }
      assertThat(ofJob).hasSize(2).containsAnyElementsOf(ofTasks);
    }
  }

  @Test
  void closeSeesQueuedTasksThroughAndRefusesLaterOnes() throws Exception {
    CountDownLatch closing = new CountDownLatch(1);
    AtomicInteger ran = new AtomicInteger();
    for (int i = 0; i < 50; i++) {
      executor.execute(
          () -> {
            Waits.await(closing);
            Parallel.current().forEach(0, 2, index -> ran.incrementAndGet());
          });
    }
    Waits.Background<Integer> closer =
        Waits.inBackground(
            () -> {
              pool.close();
              return ran.get();
            });
    Waits.untilAsleep(closer.thread());
    assertThatThrownBy(() -> executor.execute(() -> {}))
        .isInstanceOf(RejectedExecutionException.class);
    closing.countDown();
    assertThat(closer.get()).isEqualTo(100);
  }

  @Test
  void currentKeepsTheWorkerLimitOfTheJobAroundIt() {
    AtomicInteger team = new AtomicInteger();
    Parallel.on(pool)
        .withMaxWorkers(1)
        .invoke(() -> Parallel.current().region(2, member -> team.set(member.teamSize())));
    assertThat(team).hasValue(1);
  }

  @Test
  void theCurrentEngineKeepsThePoolAndTheWorkerLimit() {
    Skeleton<IndexRange, Long> count = Recursion.halving(1).foldLong((from, to) -> 1, Long::sum);
    Engine limited = Parallel.on(pool).withMaxWorkers(1).computeInScope(scope -> Engine.current());
    DivideAndConquer<IndexRange, Long> job =
        new DivideAndConquer<>(count, new IndexRange(0, 3_000_000));

    assertThat(job.on(limited).compute()).isEqualTo(3_000_000);
    assertThat(job.getStats().steals()).isZero();
    assertThat(pool.stats().completedJobs()).isEqualTo(2);
    assertThat(Parallel.on(pool).<Engine>computeInScope(scope -> Engine.current())).isSameAs(pool);
  }

  @Test
  void withNoThreadATaskIsRefusedAndAJobRunsOnItsCaller() {
    try (WorkerPool bare =
        WorkerPool.create(PoolConfig.builder().workers(2).threadFactory(body -> null).build())) {
      assertThatThrownBy(() -> bare.executor().execute(() -> {}))
          .isInstanceOf(RejectedExecutionException.class);
      assertThat(Parallel.on(bare).map(List.of(1, 2), n -> -n)).containsExactly(-1, -2);
    }
  }

  @Test
  void anInterruptedCloseCancelsTheJobThatATaskIsIn() throws Exception {
    CountDownLatch started = new CountDownLatch(1);
    executor.execute(
        () ->
            Parallel.current()
                .invoke(
                    () -> {
                      started.countDown();
                      Waits.untilStopped();
                    }));
    Waits.await(started);
    Thread.currentThread().interrupt();
    pool.close();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(uncaught.take()).isInstanceOf(CancellationException.class);
  }

  @Test
  void anIsolatedScopeKeepsItsEarlyAnswer() {
    Function<Parallel, String> caller =
        library ->
            Parallel.on(pool)
                .computeInScope(
                    outer ->
                        "outer of "
                            + library.computeInScope(inner -> "" + CurrentJob.finishWith("early")));
    assertThat(caller.apply(Parallel.on(pool))).isEqualTo("early");
    assertThat(caller.apply(Parallel.on(pool).isolated())).isEqualTo("outer of early");
  }

  @Test
  void aFailureOnAPoolThreadShowsItsCallersFrames() {
    Thread caller = Thread.currentThread();
    CountDownLatch two = new CountDownLatch(2);
    IntConsumer body =
        i -> {
          Waits.meet(two);
          checkState(Thread.currentThread() == caller);
        };
    Throwable thrown = catchThrowable(() -> Parallel.on(pool).forEach(0, 2, body));
    assertThat(thrown).isExactlyInstanceOf(IllegalStateException.class);
    assertThat(thrown.getStackTrace())
        .extracting(StackTraceElement::getMethodName)
        .containsSubsequence("checkState", "help", "aFailureOnAPoolThreadShowsItsCallersFrames");
  }

  @Test
  void statsMoveWhileAJobRunsAndCountWaitingJobs() {
    try (WorkerPool full =
        WorkerPool.create(PoolConfig.builder().workers(2).maxSpareThreads(0).build())) {
      CountDownLatch release = new CountDownLatch(1);
      IntStream.range(0, 2).forEach(i -> full.executor().execute(() -> Waits.await(release)));
      Waits.until("both threads are taken", () -> full.stats().busyThreads() == 2);
      CompletableFuture<Long> waiting =
          new DivideAndConquer<>(
                  Recursion.halving(1).foldLong((a, b) -> 1, Long::sum), new IndexRange(0, 4))
              .on(full)
              .computeAsync();
      assertThat(full.stats().waitingJobs()).isEqualTo(1);
      assertThat(Parallel.on(full).<Long>computeInScope(scope -> full.stats().tasks()))
          .isPositive();
      release.countDown();
      assertThat(waiting.join()).isEqualTo(4);
    }
  }

  @Test
  void aFuturesDeadlineIsTheSameOnEveryJdk() {
    CompletableFuture<Long> late =
        new DivideAndConquer<>(
                Recursion.ofLongs(n -> n - 1, n -> n - 1, n -> n == 0).foldLong(n -> n, Long::sum),
                60L)
            .on(pool)
            .timeout(Duration.ofMillis(1))
            .computeAsync();
    assertThatThrownBy(late::join).isInstanceOf(DeadlineException.class);
    assertThatThrownBy(late::get).isInstanceOf(DeadlineException.class);
    assertThatThrownBy(() -> late.get(1, TimeUnit.MINUTES)).isInstanceOf(DeadlineException.class);
    assertThatThrownBy(() -> late.getNow(0L)).isInstanceOf(DeadlineException.class);
  }
}
