package dev.cleave.contract;

import static dev.cleave.testing.Skeletons.fib;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.CurrentJob;
import dev.cleave.DeadlineException;
import dev.cleave.DivideAndConquer;
import dev.cleave.Skeleton;
import dev.cleave.testing.Skeletons;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class ApiTest {
  @Test
  void givesThePublishedFibonacciNumbers() {
    assertThat(Skeletons.FIB.solve(0)).isZero();
    assertThat(Skeletons.FIB.solve(36)).isEqualTo(14_930_352);
  }

  @Test
  void saysToComputeFirst() {
    assertThatIllegalStateException()
        .isThrownBy(fib(5)::getResult)
        .withMessageContaining("compute()");
    assertThatIllegalStateException()
        .isThrownBy(fib(5)::getStats)
        .withMessageContaining("compute()");
  }

  @Test
  void refusesSettingsAfterTheStart() {
    DivideAndConquer<Integer, Long> job = fib(5);
    job.compute();

    assertThatIllegalStateException()
        .isThrownBy(() -> job.maxWorkers(1))
        .withMessageContaining("maxWorkers");
  }

  @Test
  void refusesBadArguments() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> fib(5).maxWorkers(0))
        .withMessage("maxWorkers: 0 (expected 1 or more)");
    assertThatIllegalArgumentException().isThrownBy(() -> fib(5).timeout(Duration.ofSeconds(-1)));
    assertThatNullPointerException()
        .isThrownBy(() -> Skeletons.FIB.solve(null))
        .withMessage("problem");
    assertThatIllegalStateException()
        .isThrownBy(Skeleton.<Integer, Long>builder().divide(n -> List.of())::build)
        .withMessageStartingWith("combine is not set");
  }

  @Test
  void takesTheExtremesOfTimeout() {
    assertThatThrownBy(fib(5).timeout(Duration.ZERO)::compute)
        .isInstanceOf(DeadlineException.class);
    assertThat(fib(5).timeout(ChronoUnit.FOREVER.getDuration()).compute()).isEqualTo(5);
  }

  @Test
  void neverStartsAJobThatWasCancelledFirst() {
    DivideAndConquer<Integer, Long> job = fib(5);

    assertThat(job.cancel()).isTrue();
    assertThat(job.cancel()).isFalse();
    assertThatThrownBy(job.maxWorkers(1)::compute).isInstanceOf(CancellationException.class);
    assertThat(job.computeAsync()).isCancelled();
    assertThat(job.getStats().leaves()).isZero();
  }

  @Test
  void hasNoCurrentJobOutsideOne() {
    assertThat(CurrentJob.isStopped()).isFalse();
    assertThatIllegalStateException().isThrownBy(() -> CurrentJob.finishWith(1));
  }

  @Test
  void refusesAJobThatWaitsForItself() {
    AtomicReference<DivideAndConquer<?, Long>> job = new AtomicReference<>();
    job.set(Skeletons.leaves(1, leaf -> job.get().getResult()));

    assertThatIllegalStateException()
        .isThrownBy(job.get()::compute)
        .withMessageContaining("itself");
  }
}
