package dev.cleave.spark;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import dev.cleave.Engine;
import dev.cleave.spi.Job;
import dev.cleave.spi.JobRequest;
import java.time.Duration;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Runs skeletons on a Spark cluster, with the answers of plain recursion. Immutable.
 *
 * <p>The lambdas, problems and results must be serializable, and are copied, so an algorithm that
 * works in place does not carry over. A lambda may run more than once for one problem, and on the
 * driver as well as on executors.
 */
public final class SparkEngine implements Engine {
  private static final Duration DEFAULT_TIME_SLICE = Duration.ofSeconds(1);
  private static final Duration MAX_TIME_SLICE = Duration.ofDays(1);

  private final SparkContext spark;
  private final Duration timeSlice;

  private SparkEngine(SparkContext spark, Duration timeSlice) {
    this.spark = spark;
    this.timeSlice = timeSlice;
  }

  /** Returns an engine on {@code spark}, which stays the caller's to stop. */
  public static SparkEngine of(SparkContext spark) {
    return new SparkEngine(requireNonNull(spark, "spark"), DEFAULT_TIME_SLICE);
  }

  /** Returns an engine on {@code spark}, which stays the caller's to stop. */
  public static SparkEngine of(JavaSparkContext spark) {
    return of(spark.sc());
  }

  /**
   * Returns a copy whose Spark tasks hand back their unfinished work after this long at most, by
   * default a second. A longer slice spares the driver, and a shorter one balances sooner.
   */
  public SparkEngine withTimeSlice(Duration timeSlice) {
    checkArgument(
        timeSlice.compareTo(Duration.ofMillis(1)) >= 0 && timeSlice.compareTo(MAX_TIME_SLICE) <= 0,
        "timeSlice: %s (expected a millisecond to a day)",
        timeSlice);
    return new SparkEngine(spark, timeSlice);
  }

  @Override
  public <P, R extends @Nullable Object> Job<R> submit(JobRequest<P, R> request) {
    checkState(!spark.isStopped(), "the Spark context is stopped");
    return new SparkJob<R>(request, new Driver(spark, timeSlice, request));
  }

  @Override
  public String toString() {
    return "SparkEngine{master=" + spark.master() + ", timeSlice=" + timeSlice + "}";
  }
}
