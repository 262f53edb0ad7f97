package dev.cleave.spark;

import com.google.common.base.Throwables;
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
  private final JobRequest<?, R> request;
  private final DivideAndConquer<Driver, Object> local;
  private volatile @Nullable LambdaFailure failure;
  private volatile @Nullable FailureSite site;

  @SuppressWarnings("NullAway") // Before JDK 21, javac hides that a result may be null.
  SparkJob(JobRequest<?, R> request, Driver driver) {
    this.driver = driver;
    this.request = request;
    local = oneLeaf(driver, only -> drive()).on(DRIVERS).maxWorkers(1).onProgress(this::conclude);
    request.timeout().ifPresent(local::timeout);
  }

  private static DivideAndConquer<Driver, Object> oneLeaf(
      Driver driver, Base<Driver, Object> leaf) {
    return new DivideAndConquer<>(only -> List.of(), none -> none, leaf, only -> true, driver);
  }

  @SuppressWarnings("NullAway") // As above.
  private @Nullable Object drive() {
    try {
      return oneLeaf(driver, Driver::run)
          .on(WorkerPool.common())
          .maxWorkers(request.maxWorkers())
          .compute();
    } catch (LambdaFailure e) {
      failure = e;
      return null;
    }
  }

  /**
   * Throws the driver's failure, or reports the last of the progress. What a listener throws takes
   * the place of the local job's result as it is, where a leaf's exception would get a note of the
   * wrong depth and problem. So the local job's outcome and future can be the user's own.
   */
  private void conclude(double share) {
    if (share < 1) {
      return; // The driver reports these.
    }
    LambdaFailure failed = failure;
    if (failed != null) {
      site = failed.site();
      Throwables.throwIfUnchecked(failed.forCaller());
    }
    request.progressListener().ifPresent(listener -> listener.accept(1));
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // It is the root's result, null only if R allows.
  public R await() {
    return (R) local.compute();
  }

  @Override
  @SuppressWarnings("unchecked") // Likewise.
  public CompletableFuture<R> future() {
    return (CompletableFuture<R>) local.computeAsync();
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
}
