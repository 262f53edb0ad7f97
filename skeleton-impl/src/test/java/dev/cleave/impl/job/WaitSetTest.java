package dev.cleave.impl.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.testing.Waits;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class WaitSetTest {
  private final WaitSet set = new WaitSet();
  private final AtomicBoolean ready = new AtomicBoolean();

  @Test
  void aWakeUpBetweenTheLastLookAndTheSleepIsNotLost() throws Exception {
    Waits.Background<String> sleeper =
        Waits.inBackground(
            () -> {
              set.enlist();
              set.wakeAll();
              set.sleep();
              return "awake";
            });

    assertThat(sleeper.get()).isEqualTo("awake");
  }

  @Test
  void everyEnlistedThreadSleepsWithoutPollingUntilWoken() throws Exception {
    Waits.Background<String> first = Waits.inBackground(this::sleepUntilReady);
    Waits.untilAsleep(first.thread());
    Waits.Background<String> second = Waits.inBackground(this::sleepUntilReady);
    Waits.untilAsleep(second.thread());

    ready.set(true);
    set.wakeAll();

    assertThat(first.get()).isEqualTo("awake");
    assertThat(second.get()).isEqualTo("awake");
  }

  @Test
  void aThreadThatCouldNotEnlistWakesByItself() throws Exception {
    Waits.Background<String> sleeper =
        Waits.inBackground(
            () -> {
              set.sleep();
              set.sleep(Long.MAX_VALUE / 2);
              return "awake";
            });

    assertThat(sleeper.get()).isEqualTo("awake");
  }

  private String sleepUntilReady() {
    for (set.enlist(); !ready.get(); set.enlist()) {
      set.sleep();
    }
    return "awake";
  }
}
