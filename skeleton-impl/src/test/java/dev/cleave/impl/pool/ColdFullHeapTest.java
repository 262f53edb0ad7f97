package dev.cleave.impl.pool;

import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.CurrentJob;
import dev.cleave.DivideAndConquer;
import dev.cleave.PoolConfig;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import dev.cleave.spi.JobRequest;
import dev.cleave.testing.ChildJvm;
import dev.cleave.testing.Hoard;
import dev.cleave.testing.Skeletons;
import dev.cleave.testing.Waits;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Code that allocates nothing still needs memory the first time it runs, to load its classes. So
 * each case fills the heap in a new JVM, just before some thread does something for the first time.
 *
 * <p>The waits are bare loops: a latch would need memory, and would load the scheduler's classes.
 */
@Timeout(300)
@SuppressWarnings("ThreadPriorityCheck")
class ColdFullHeapTest {
  enum Moment {
    THREADS_START,
    FIRST_STEAL,
    CALLER_RUNS_OUT_OF_TASKS,
    WAITER_IS_INTERRUPTED,
    FUTURE_IS_MADE
  }

  @ParameterizedTest
  @EnumSource(Moment.class)
  void theJobFailsAndThePoolKeepsEveryWorker(Moment moment) throws Exception {
    assertThat(
            ChildJvm.run(
                Child.class,
                "-Dmoment=" + moment,
                "-Xmx16m",
                "-XX:+UseSerialGC",
                "-XX:-UseTLAB",
                Hoard.JVM_OPTION))
        .containsExactly(
            "leaves running: 0, jobs running: 0, interrupted: "
                + (moment == Moment.WAITER_IS_INTERRUPTED),
            "workers: 3",
            "fib: 75025");
  }

  record AsyncRequest(
      Skeleton<Integer, Long> skeleton,
      Integer problem,
      Optional<Duration> timeout,
      int maxWorkers,
      boolean isAsync)
      implements JobRequest<Integer, Long> {}

  static final class Child {
    private static final int WORKERS = 3;

    private final Moment moment = Moment.valueOf(System.getProperty("moment"));
    private final Thread main = Thread.currentThread();
    private final Hoard hoard = new Hoard();
    private final AtomicReferenceArray<Thread> threads = new AtomicReferenceArray<>(WORKERS + 1);
    private final AtomicInteger made = new AtomicInteger();
    private final AtomicInteger held = new AtomicInteger();
    private final AtomicInteger leavesRunning = new AtomicInteger();
    private volatile boolean full;
    private volatile boolean failed;

    public static void main(String[] args) {

      new Child().run();
    }

    private void run() {
      PoolConfig config =
          PoolConfig.builder()
              .workers(WORKERS)
              .context(() -> work -> runHeldAt(Moment.FIRST_STEAL, work))
              .build();
      WorkerPool pool = TestPools.withThreads(config, Duration.ofHours(1), this::newThread);
      isAtRest(main);
      try {
        provoke(pool);
        hoard.release();
        throw new AssertionError("the job did not fail at " + moment);
      } catch (OutOfMemoryError | CancellationException e) {
        int running = leavesRunning.get();
        failed = true;
        hoard.release();
        System.out.printf(
            "leaves running: %d, jobs running: %d, interrupted: %b%n",
            running, pool.stats().runningJobs(), Thread.interrupted());
      }
      System.out.println("workers: " + workersThatMeet(pool));
      System.out.println("fib: " + fib(25).on(pool).compute());
      pool.close();
    }

    private Thread newThread(Runnable body) {
      if (moment == Moment.FUTURE_IS_MADE && !failed) {
        throw new IllegalStateException("another thread's garbage would make room for the future");
      }
      Thread thread =
          new Daemons.CleanFactory().newThread(() -> runHeldAt(Moment.THREADS_START, body));
      threads.set(made.getAndIncrement(), thread);
      return thread;
    }

    private void runHeldAt(Moment when, Runnable work) {
      if (moment == when) {
        held.incrementAndGet();
        while (!full) {
          Thread.yield();
        }
      }
      work.run();
    }

    private void provoke(WorkerPool pool) {
      switch (moment) {
        case THREADS_START, FIRST_STEAL -> leaves(2, this::fillBeforeHelpers).on(pool).compute();
        case CALLER_RUNS_OUT_OF_TASKS -> leaves(2, this::fillUnderTheCaller).on(pool).compute();
        case WAITER_IS_INTERRUPTED -> {
          DivideAndConquer<?, Long> job = leaves(1, this::fillAndInterrupt).on(pool).maxWorkers(1);
          var unused = job.computeAsync();
          while (leavesRunning.get() == 0) {
            Thread.yield();
          }
          job.getResult();
        }
        case FUTURE_IS_MADE -> {
          // Or it is the JDK's CompletableFuture that cannot be initialised.
          fib(1).on(pool).computeAsync().join();
          var job =
              pool.submit(new AsyncRequest(Skeletons.FIB, 10, Optional.empty(), WORKERS, true));
          hoard.fill();
          var unused = job.future();
        }
      }
    }

    private long fillBeforeHelpers(long leaf) {
      if (Thread.currentThread() != main) {
        return 0;
      }
      while (held.get() < (moment == Moment.THREADS_START ? made.get() : 1)) {
        Thread.yield();
      }
      OutOfMemoryError error = hoard.fill();
      full = true;
      // The first thread is the watchdog, which does not rest while there is a job.
      for (int i = 1; i < made.get(); i++) {
        awaitRest(threads.get(i));
      }
      throw error;
    }

    private long fillUnderTheCaller(long leaf) {
      leavesRunning.incrementAndGet();
      try {
        if (Thread.currentThread() == main) {
          while (!full) {
            Thread.yield();
          }
          return 0;
        }
        while (leavesRunning.get() < 2) {
          Thread.yield();
        }
        OutOfMemoryError error = hoard.fill();
        full = true;
        awaitRest(main);
        throw error;
      } finally {
        leavesRunning.decrementAndGet();
      }
    }

    private long fillAndInterrupt(long leaf) {
      leavesRunning.incrementAndGet();
      awaitRest(main);
      boolean stopped = CurrentJob.isStopped();
      hoard.fill();
      main.interrupt();
      while (!stopped && !failed) {
        stopped = CurrentJob.isStopped();
      }
      hoard.release();
      leavesRunning.decrementAndGet();
      return 0;
    }

    private void awaitRest(Thread thread) {
      while (!isAtRest(thread) && !failed) {
        Thread.yield();
      }
    }

    private static boolean isAtRest(Thread thread) {
      Thread.State state = thread.getState();
      return state != Thread.State.RUNNABLE && state != Thread.State.BLOCKED;
    }

    private static long workersThatMeet(WorkerPool pool) {
      CountDownLatch all = new CountDownLatch(WORKERS);
      return leaves(
              WORKERS,
              leaf -> {
                Waits.meet(all);
                return 1L;
              })
          .on(pool)
          .computeAsync()
          .join();
    }
  }
}
