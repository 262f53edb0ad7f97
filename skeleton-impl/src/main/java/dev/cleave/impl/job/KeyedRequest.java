package dev.cleave.impl.job;

import dev.cleave.Skeleton;
import dev.cleave.spi.JobRequest;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A companion pattern's job. Its skeleton is the same for every user, so what the scheduler learns
 * goes by {@code key}, the class of the user's own lambda.
 */
public record KeyedRequest<P, R extends @Nullable Object>(
    Class<?> key, Skeleton<P, R> skeleton, P problem, Optional<Duration> timeout, int maxWorkers)
    implements JobRequest<P, R> {
  @Override
  public boolean isAsync() {
    return false;
  }
}
