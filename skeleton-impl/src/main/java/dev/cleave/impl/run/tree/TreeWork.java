package dev.cleave.impl.run.tree;

import dev.cleave.Skeleton;
import dev.cleave.impl.kernel.Join;
import dev.cleave.impl.worker.Meter;
import dev.cleave.impl.worker.Runner;
import dev.cleave.impl.worker.Task;
import dev.cleave.impl.worker.Work;
import dev.cleave.impl.worker.Worker;
import dev.cleave.internal.Sliced;
import org.jspecify.annotations.Nullable;

/** The job of a skeleton that combines or folds a tree. */
public final class TreeWork implements Work {
  private final TreeJob shared;
  private final Object problem;
  private final @Nullable Sliced slice;

  /**
   * Creates the job.
   *
   * @param slice the time slice, if any, at whose end it hands back what it has not done
   * @param inOrder whether it has one worker, and must keep to the order of plain recursion
   */
  public TreeWork(
      Skeleton<?, ?> skeleton, Object problem, @Nullable Sliced slice, boolean inOrder) {
    // What a slice hands back must have each child's own result.
    this(
        new TreeJob(skeleton, slice, inOrder && slice == null, /* mayRunAway= */ true),
        problem,
        slice);
  }

  private TreeWork(TreeJob shared, Object problem, @Nullable Sliced slice) {
    this.shared = shared;
    this.problem = problem;
    this.slice = slice;
  }

  /**
   * Returns the job of a skeleton whose {@code divide} is Cleave's, and needs no {@code maxDepth}.
   */
  public static TreeWork ofOwnTree(Skeleton<?, ?> skeleton, Object problem) {
    return new TreeWork(
        new TreeJob(skeleton, null, /* inOrder= */ false, /* mayRunAway= */ false), problem, null);
  }

  @Override
  public @Nullable Object[] lambdas() {
    return shared.lambdas;
  }

  @Override
  public Task firstTask() {
    return new TreeTask.Range(
        Join.above(problem, slice == null ? 0 : slice.start().depth()), 0, 1, 0);
  }

  @Override
  public Runner newRunner(Worker worker) {
    Meter meter = worker.meter();
    if (meter != Meter.NONE && slice == null) {
      return new MeteredTreeRunner(shared, worker, meter);
    }
    return slice == null
        ? new TreeRunner(shared, worker)
        : new SlicedTreeRunner(shared, worker, slice);
  }
}
