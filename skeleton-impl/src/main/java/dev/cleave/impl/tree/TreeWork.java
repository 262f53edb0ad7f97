package dev.cleave.impl.tree;

import dev.cleave.Skeleton;
import dev.cleave.impl.job.Runner;
import dev.cleave.impl.job.Task;
import dev.cleave.impl.job.Work;
import dev.cleave.impl.job.Worker;
import dev.cleave.impl.kernel.Join;
import dev.cleave.impl.kernel.Kernel;
import dev.cleave.impl.kernel.ListKernel;
import org.jspecify.annotations.Nullable;

/** The job of a skeleton: what the {@link TreeRunner}s of its workers share. */
public final class TreeWork implements Work {
  private static final Kernel.Factory LISTS = new ListKernel();

  private final TreeRunner.Shared shared;
  private final Object problem;

  public TreeWork(Skeleton<?, ?> skeleton, Object problem) {
    this.shared = new TreeRunner.Shared(LISTS, ListKernel.lambdasOf(skeleton));
    this.problem = problem;
  }

  /** Returns the program's code that the job calls. */
  public @Nullable Object[] lambdas() {
    return shared.lambdas;
  }

  @Override
  public Task firstTask() {
    return new TreeTask.Range(Join.above(problem), 0, 1, 0);
  }

  @Override
  public Runner newRunner(Worker worker) {
    return new TreeRunner(shared, worker);
  }
}
