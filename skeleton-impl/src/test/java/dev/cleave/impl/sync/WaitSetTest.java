package dev.cleave.impl.sync;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.testing.Waits;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class WaitSetTest {
  @Test
  void aWakeUpBetweenTheLastLookAndTheParkIsNotLost() {
    WaitSet set = new WaitSet();
    CountDownLatch looked = new CountDownLatch(1);
    CountDownLatch woken = new CountDownLatch(1);
    Waits.Background<String> sleeper =
        Waits.inBackground(
            () -> {
              set.sleepUnless(
                  () -> {
                    looked.countDown();
                    // Spinning, since to block would use up the wake-up's permit.
                    while (woken.getCount() > 0) {
                      Thread.onSpinWait();
                    }
                    return false;
                  });
              return "awake";
            });

    Waits.await(looked);
    set.wakeAll();
    woken.countDown();

    assertThat(sleeper.result()).succeedsWithin(Duration.ofSeconds(20)).isEqualTo("awake");
  }
}
