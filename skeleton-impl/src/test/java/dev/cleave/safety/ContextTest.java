package dev.cleave.safety;

import static dev.cleave.testing.Skeletons.fib;
import static dev.cleave.testing.Skeletons.leaves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.ContextCarrier;
import dev.cleave.SkeletonException;
import dev.cleave.WorkerPool;
import dev.cleave.testing.OnEveryPolicy;
import dev.cleave.testing.Waits;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ContextTest extends OnEveryPolicy {
  /** Returns what each worker's thread sees. */
  private static Set<Object> seenByEveryWorker(WorkerPool pool, Supplier<Object> probe) {
    Set<Object> seen = ConcurrentHashMap.newKeySet();
    CountDownLatch all = new CountDownLatch(WORKERS);
    leaves(
            WORKERS,
            leaf -> {
              Waits.meet(all);
              return seen.add(probe.get()) ? 1L : 0L;
            })
        .on(pool)
        .compute();
    return seen;
  }

  @Test
  void lambdasSeeTheirCallersClassLoader() {
    for (int job = 0; job < 2; job++) {
      ClassLoader own = new ClassLoader(getClass().getClassLoader()) {};
      Thread.currentThread().setContextClassLoader(own);

      assertThat(seenByEveryWorker(pool, () -> Thread.currentThread().getContextClassLoader()))
          .containsExactly(own);
    }
  }

  @Test
  void theCarrierInstallsAndClearsOncePerStay() {
    ThreadLocal<String> user = new ThreadLocal<>();
    AtomicInteger installed = new AtomicInteger();
    AtomicInteger cleared = new AtomicInteger();
    ContextCarrier carrier =
        () -> {
          String captured = user.get();
          return work -> {
            installed.incrementAndGet();
            user.set(captured);
            work.run();
            user.remove();
            cleared.incrementAndGet();
          };
        };
    try (WorkerPool carrying = poolWith(carrier)) {
      for (String name : new String[] {"first", "second"}) {
        user.set(name);
        assertThat(seenByEveryWorker(carrying, user::get)).containsExactly(name);
        assertThat(cleared).hasValue(installed.get());
        assertThat(user.get()).isEqualTo(name);
      }
      installed.set(0);
      fib(25).on(carrying).maxWorkers(1).computeAsync().join();
      assertThat(installed).hasValue(1);
    }
  }

  @Test
  void workersInheritNoThreadLocals() {
    InheritableThreadLocal<String> secret = new InheritableThreadLocal<>();
    secret.set("secret");

    assertThat(seenByEveryWorker(pool, () -> String.valueOf(secret.get())))
        .containsOnly("secret", "null");
    secret.remove();
  }

  @Test
  void aBrokenCarrierFailsTheJob() {
    RuntimeException broken = new RuntimeException();
    try (WorkerPool idle = poolWith(() -> work -> {});
        WorkerPool throwing =
            poolWith(
                () ->
                    work -> {
                      throw broken;
                    })) {
      assertThatThrownBy(fib(5).on(idle).computeAsync()::join)
          .cause()
          .isInstanceOf(SkeletonException.class)
          .hasMessageContaining("runWithin");
      assertThatThrownBy(fib(5).on(throwing).computeAsync()::join).cause().isSameAs(broken);
    }
  }
}
