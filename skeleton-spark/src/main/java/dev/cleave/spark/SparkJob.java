package dev.cleave.spark;

import dev.cleave.Base;
import dev.cleave.DivideAndConquer;
import dev.cleave.FailureSite;
import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.RunStats;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import dev.cleave.WorkerPool;
import dev.cleave.spi.Job;
import dev.cleave.spi.JobRequest;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A job on Spark. Its {@link Driver} runs as the only leaf of a local job, and so gets timeouts,
 * interrupts, cancellation and nesting exactly as they are on one machine. That job has a thread of
 * its own, and within it is one on the common pool, which is what the lambdas that run on the
 * driver take for their own.
 */
final class SparkJob<R extends @Nullable Object> implements Job<R> {
  /** Drivers mostly wait, so there is a thread for each. Threads start on demand, and retire. */
  private static final WorkerPool DRIVERS =
      WorkerPool.create(
          PoolConfig.builder()
              .workers(1024)
              .queue(QueueStrategy.LOCK_FREE)
              .spawn(SpawnPolicy.ADAPTIVE)
              .stealing(StealPolicy.RANDOM)
              .maxDepth(1)
              .build());

  private final Driver driver;
  private final DivideAndConquer<Driver, Object> local;

  private volatile @Nullable SparkFuture<R> future;
  private volatile @Nullable FailureSite site;

  @SuppressWarnings("NullAway") // Before JDK 21, javac hides that a result may be null.
  SparkJob(JobRequest<?, R> request, Driver driver) {
    this.driver = driver;

    int maxWorkers = request.maxWorkers();
    local =
        oneLeaf(
                driver,
                only ->
                    oneLeaf(only, Driver::run)
                        .on(WorkerPool.common())
                        .maxWorkers(maxWorkers)
                        .compute())
            .on(DRIVERS)
            .maxWorkers(1);
    request.timeout().ifPresent(local::timeout);
    // The local job knows when there is a result, even an early one. The driver knows the rest.
    request
        .progressListener()
        .ifPresent(
            listener ->
                local.onProgress(
                    share -> {
                      if (share == 1) {
                        listener.accept(1);
                      }
                    }));
  }

  private static DivideAndConquer<Driver, Object> oneLeaf(
      Driver driver, Base<Driver, Object> leaf) {
    return new DivideAndConquer<>(only -> List.of(), none -> none, leaf, only -> true, driver);
  }

  @Override
  public R await() {
    try {
      return cast(local.compute());
    } catch (LambdaFailure failure) {
      Throwable thrown = unwrap(failure);
      if (thrown instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) thrown;
    } finally {
      SparkFuture<R> made = future;
      if (made != null) {
        made.catchUp();
      }
    }
  }

  @Override
  public CompletableFuture<R> future() {
    SparkFuture<R> made = follow();
    made.catchUp();
    return made;
  }

  @SuppressWarnings("unchecked") // Its value is the root's result.
  private synchronized SparkFuture<R> follow() {
    if (future == null) {
      future = new SparkFuture<R>((CompletableFuture<R>) local.computeAsync(), this::unwrap);
    }
    return future;
  }

  private Throwable unwrap(Throwable thrown) {
    if (!(thrown instanceof LambdaFailure failure)) {
      return thrown;
    }
    site = failure.site();
    return failure.forCaller();
  }

  @Override
  public boolean cancel() {
    return local.cancel();
  }

  @Override
  public RunStats stats() {
    return driver.stats();
  }

  @Override
  public Optional<FailureSite> failureSite() {
    return Optional.ofNullable(site);
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // It is the root's result, null only if R allows.
  private R cast(@Nullable Object result) {
    return (R) result;
  }
}
