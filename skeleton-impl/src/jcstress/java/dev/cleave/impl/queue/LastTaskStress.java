package dev.cleave.impl.queue;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** The owner and a thief each take twice from two tasks, worth 1 and 10. */
@JCStressTest
@Outcome(
    id = {"11, 0", "10, 1", "0, 11"},
    expect = ACCEPTABLE,
    desc = "Each task is taken once.")
@Outcome(expect = FORBIDDEN, desc = "A task is lost or taken twice.")
@State
public class LastTaskStress {
  private final WorkQueue<Integer> queue = new ChaseLevDeque<>(2);

  public LastTaskStress() {
    queue.push(1);
    queue.push(10);
  }

  @Actor
  public void owner(II_Result result) {
    result.r1 = worth(queue.pop()) + worth(queue.pop());
  }

  @Actor
  public void thief(II_Result result) {
    result.r2 = worth(queue.steal()) + worth(queue.steal());
  }

  private static int worth(Integer task) {
    return task == null ? 0 : task;
  }
}
