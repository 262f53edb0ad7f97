package dev.cleave.impl.pool;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.testing.Waits;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class CrewTest {
  private final Daemons daemons = new Daemons("cleave-test", new Daemons.CleanFactory());
  private final Crew crew = new Crew(1, Duration.ofHours(1).toNanos(), daemons);
  private final CountDownLatch mayReturn = new CountDownLatch(1);

  private final class Errand extends Crew.Request {
    final CompletableFuture<Thread> served = new CompletableFuture<>();

    @Override
    void serve() {
      crew.startSearching(this);
      served.complete(Thread.currentThread());
      Waits.await(mayReturn);
    }
  }

  @Test
  void aRequestThatComesAfterAThreadsLastLookIsNotLost() {
    Errand first = new Errand();
    Errand second = new Errand();
    crew.request(first, 1);
    Thread thread = first.served.join();

    // The lock holds the thread between the end of its spin and its sleep.
    synchronized (crew) {
      mayReturn.countDown();
      Waits.until("it wants the lock", () -> thread.getState() == Thread.State.BLOCKED);
      crew.request(second, 1);
    }

    assertThat(second.served).succeedsWithin(Duration.ofSeconds(20)).isSameAs(thread);
    crew.close();
    daemons.joinAll();
  }
}
