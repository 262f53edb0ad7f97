package dev.cleave.impl.kernel;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Two children finish at once. The result is the sum that each saw, or -1 if it was not last. */
@JCStressTest
@Outcome(
    id = {"3, -1", "-1, 3"},
    expect = ACCEPTABLE,
    desc = "One is last, and sees both results.")
@Outcome(expect = FORBIDDEN, desc = "Neither or both combine, or a result is stale.")
@State
public class PublicationStress {
  private final Join join = new Join("parent", 0, new Object[] {new int[1], new int[1]}, 0);

  @Actor
  public void left(II_Result result) {
    result.r1 = finish(0);
  }

  @Actor
  public void right(II_Result result) {
    result.r2 = finish(1);
  }

  private int finish(int slot) {
    join.setChildResult(slot, new int[] {slot + 1});
    return join.childrenDone(1)
        ? ((int[]) join.childResult(0))[0] + ((int[]) join.childResult(1))[0]
        : -1;
  }
}
