package dev.cleave.bench.lab;

import static com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import dev.cleave.bench.lab.Forks.Effort;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CallersTest {
  @Test
  void allCallAtOnceAndEachHasItsAnswerChecked() throws InterruptedException {
    CountDownLatch together = new CountDownLatch(5);
    Multiset<Thread> jobs = ConcurrentHashMultiset.create();
    List<Thread> checked = new ArrayList<>();
    Contestant<Thread> job =
        new Contestant<>(
            () -> {},
            () -> {
              together.countDown();
              awaitUninterruptibly(together);
              jobs.add(Thread.currentThread());
              return Thread.currentThread();
            },
            checked::add,
            () -> {});

    Contestant<?> batch = Callers.of(5, job);
    batch.runChecked();
    batch.close().run();

    assertThat(checked).hasSize(5).containsExactlyInAnyOrderElementsOf(jobs.elementSet());
    assertThat(jobs.entrySet()).allMatch(caller -> caller.getCount() == Callers.jobsEach(5));
    for (Thread caller : checked) {
      caller.join(); // Or it would keep a fork's JVM alive.
    }
  }

  @Test
  void aBatchIsReportedPerJob() {
    Case trial = Case.of(Workload.TINY, 10, 0).by(Peer.FORK_JOIN).from(3);

    double bytes =
        Forks.measure(List.of(trial), new Effort(1, 1, 1, 20, 2, 50), started -> {}).get(0).bytes();

    // fib(10) forks 88 times, and has 177 tasks of 24 bytes or more.
    assertThat(bytes).isBetween(88 * 24.0, 177 * 64.0);
  }
}
