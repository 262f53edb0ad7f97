package dev.cleave.impl.sync;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.cleave.QueueStrategy;
import dev.cleave.impl.queue.WorkQueue;
import dev.cleave.impl.queue.WorkQueues;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.Z_Result;

/** A worker falls asleep while another queues a task. The result is whether it overslept. */
@JCStressTest
@Outcome(id = "false", expect = ACCEPTABLE, desc = "It saw the task, or was woken.")
@Outcome(id = "true", expect = FORBIDDEN, desc = "The wake-up was lost.")
@State
public class WakeUpStress {
  private static final long OVERSLEPT_NANOS = 2_000_000_000;

  // One lost wake-up is proof enough, and each costs seconds.
  private static volatile boolean lost;

  private final WorkQueue<String> queue = WorkQueues.create(QueueStrategy.LOCK_FREE, null);
  private final WaitSet idle = new WaitSet();
  private volatile boolean announced;

  @Actor
  public void sleeper(Z_Result result) {
    while (queue.size() == 0 && !lost) {
      long start = System.nanoTime();
      idle.sleepUnless(() -> queue.size() > 0, OVERSLEPT_NANOS);
      if (announced && System.nanoTime() - start >= OVERSLEPT_NANOS) {
        result.r1 = true;
        lost = true;
      }
    }
  }

  @Actor
  public void waker() {
    queue.push("task");
    idle.fenceAndWakeAll();
    announced = true;
  }
}
