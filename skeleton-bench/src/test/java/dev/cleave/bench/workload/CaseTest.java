package dev.cleave.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import org.junit.jupiter.api.Test;

class CaseTest {
  @Test
  void namesWhatIsNotTheDefault() {
    Case fib = Case.of(Workload.FIB, 30, 10).on(2, QueueStrategy.LOCK_FREE);

    assertThat(Case.of(Workload.UTS, "T1", 0)).hasToString("uts T1, Cleave x1");
    assertThat(Case.of(Workload.FIB, 30, Case.AUTO))
        .hasToString("fib 30, threshold auto, Cleave x1");
    assertThat(fib.by(Peer.SERIAL)).hasToString("fib 30, threshold 10, serial");
    assertThat(
            fib.on(2, QueueStrategy.LOCKING)
                .with(SpawnPolicy.EAGER, StealPolicy.MOST_LOADED)
                .from(4))
        .hasToString("fib 30, threshold 10, Cleave x2, locking, eager, most-loaded, 4 callers");
  }

  /** Gson would write the constant's own name, and read an unknown one as null. */
  @Test
  void aWorkloadIsStoredByTheNameThatUsersType() {
    Case trial = Case.of(Workload.SLOW_LEAVES_AFTER_TINY, 2);

    String json = new Gson().toJson(trial);

    assertThat(json).contains("\"workload\":\"slow-leaves-after-tiny\"");
    assertThat(new Gson().fromJson(json, Case.class)).isEqualTo(trial);
  }
}
