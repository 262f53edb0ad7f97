package dev.cleave.impl.job;

import static java.util.Objects.requireNonNull;

import dev.cleave.StealListener;
import dev.cleave.spi.JobRequest;
import java.time.Duration;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * How a job is to be run, whatever it runs.
 *
 * @param key the class that the job's history and its Flight Recorder event go by
 * @param lambdas the program's code that the job will call, with nulls allowed
 * @param isPhase whether it is only a part of the job around it, which then gets its early answer
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record JobSpec(
    Class<?> key,
    @Nullable Object[] lambdas,
    @Nullable Duration timeout,
    int maxWorkers,
    boolean isAsync,
    boolean isPhase,
    @Nullable StealListener stealListener,
    @Nullable DoubleConsumer progressListener) {

  /** Returns what {@code request} asks for, with {@code maxWorkers} at most. */
  public static JobSpec of(JobRequest<?, ?> request, @Nullable Object[] lambdas, int maxWorkers) {
    return new JobSpec(
        requireNonNull(lambdas[0]).getClass(),
        lambdas,
        request.timeout().orElse(null),
        Math.min(request.maxWorkers(), maxWorkers),
        request.isAsync(),
        /* isPhase= */ false,
        request.stealListener().orElse(null),
        request.progressListener().orElse(null));
  }
}
