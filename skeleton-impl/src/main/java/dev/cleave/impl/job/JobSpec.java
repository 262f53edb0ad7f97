package dev.cleave.impl.job;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Primitives;
import dev.cleave.SkeletonException;
import dev.cleave.StealListener;
import dev.cleave.internal.Form;
import dev.cleave.spi.JobRequest;
import java.time.Duration;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * How a job is to be run, whatever it runs.
 *
 * @param key the class that the job's history and its Flight Recorder event go by
 * @param lambdas the program's code that the job will call, with nulls allowed
 * @param resultType what an early answer must be: null too, unless this is a primitive type
 * @param isPhase whether it is only a part of the job around it, which then gets its early answer
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record JobSpec(
    Class<?> key,
    @Nullable Object[] lambdas,
    Class<?> resultType,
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
        Form.of(request.skeleton()).resultType(),
        request.timeout().orElse(null),
        Math.min(request.maxWorkers(), maxWorkers),
        request.isAsync(),
        /* isPhase= */ false,
        request.stealListener().orElse(null),
        request.progressListener().orElse(null));
  }

  /** Throws if {@code answer} cannot be the job's result. */
  public void checkAnswer(@Nullable Object answer) {
    Class<?> expected = Primitives.wrap(resultType);
    if (answer == null ? resultType.isPrimitive() : !expected.isInstance(answer)) {
      String name = expected.getSimpleName();
      throw new SkeletonException(
          "finishWith: %s (expected %s %s)"
              .formatted(answer, "AEIOU".contains(name.substring(0, 1)) ? "an" : "a", name));
    }
  }
}
