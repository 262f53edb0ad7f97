package dev.cleave.spark;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.cleave.SkeletonException;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;

/**
 * The thread on which one job makes its calls into Spark. Nobody interrupts it, since an interrupt
 * inside such a call can leave a Spark job half submitted. It has the local properties of the job's
 * submitter, which hold the job group, the tags and the scheduler pool.
 */
final class SparkThread implements AutoCloseable {
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("cleave-spark-calls").build());

  SparkThread(SparkContext spark, Properties submitters) {
    run(() -> spark.setLocalProperties(submitters));
  }

  /** Makes a call, and waits for it whatever interrupts come. */
  <T> T call(Supplier<T> call) {
    try {
      return Uninterruptibles.getUninterruptibly(thread.submit(call::get));
    } catch (ExecutionException e) {
      Throwable cause = requireNonNull(e.getCause());
      Throwables.throwIfUnchecked(cause);
      throw new SkeletonException("Spark could not run the job: " + cause.getMessage(), cause);
    }
  }

  void run(Runnable action) {
    call(
        () -> {
          action.run();
          return action;
        });
  }

  @Override
  public void close() {
    thread.shutdown();
  }
}
