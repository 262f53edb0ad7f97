package dev.cleave;

import dev.cleave.spi.JobRequest;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link DivideAndConquer}, which stop changing when an engine gets them. */
final class Request<P, R extends @Nullable Object> implements JobRequest<P, R> {
  private final Skeleton<P, R> skeleton;
  private final P problem;
  @Nullable Duration timeout;
  int maxWorkers = Integer.MAX_VALUE;
  boolean async;
  @Nullable StealListener stealListener;
  @Nullable DoubleConsumer progressListener;

  @Nullable Consumer<? super BestSoFar<P>> improvementListener;
  volatile @Nullable BestSoFar<P> bestSoFar;

  Request(Skeleton<P, R> skeleton, P problem) {
    this.skeleton = skeleton;
    this.problem = problem;
  }

  @Override
  public Skeleton<P, R> skeleton() {
    return skeleton;
  }

  @Override
  public P problem() {
    return problem;
  }

  @Override
  public Optional<Duration> timeout() {
    return Optional.ofNullable(timeout);
  }

  @Override
  public int maxWorkers() {
    return maxWorkers;
  }

  @Override
  public Optional<StealListener> stealListener() {
    return Optional.ofNullable(stealListener);
  }

  @Override
  public Optional<DoubleConsumer> progressListener() {
    return Optional.ofNullable(progressListener);
  }

  @Override
  public Optional<Consumer<BestSoFar<P>>> improvementListener() {
    return Optional.of(
        better -> {
          bestSoFar = better;
          if (improvementListener != null) {
            improvementListener.accept(better);
          }
        });
  }

  @Override
  public boolean isAsync() {
    return async;
  }
}
