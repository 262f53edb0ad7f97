package dev.cleave.impl.queue;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.Arrays;
import java.util.Objects;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;

/** The ring grows twice under a thief. The result is two steals, the rest, and the stale slots. */
@JCStressTest
@Outcome(
    id = {"1, 0, 32, 0", "1, 2, 3, 0"},
    expect = ACCEPTABLE,
    desc = "In order and whole.")
@Outcome(expect = FORBIDDEN, desc = "A task is lost, doubled, half built or kept.")
@State
public class GrowthStress {
  // Not final, so that only the queue publishes it.
  private static final class Job {
    private int id;
  }

  private final ChaseLevDeque<Job> queue = new ChaseLevDeque<>(1);

  public GrowthStress() {
    push(1);
  }

  private void push(int id) {
    Job job = new Job();
    job.id = id;
    queue.push(job);
  }

  @Actor
  public void owner() {
    push(2);
    push(3);
  }

  @Actor
  public void thief(IIII_Result result) {
    result.r1 = queue.steal().id;
    Job second = queue.steal();
    result.r2 = second == null ? 0 : second.id;
  }

  @Arbiter
  public void rest(IIII_Result result) {
    int digits = 0;
    for (Job job = queue.pop(); job != null; job = queue.pop()) {
      digits = 10 * digits + job.id;
    }
    result.r3 = digits;
    result.r4 = (int) Arrays.stream(queue.ring).filter(Objects::nonNull).count();
  }
}
