package dev.cleave.impl.run.tree;

import dev.cleave.Skeleton;
import dev.cleave.impl.kernel.Kernel;
import dev.cleave.impl.kernel.KernelCache;
import dev.cleave.impl.kernel.Kernels;
import dev.cleave.impl.run.Crowd;
import dev.cleave.impl.run.LearntCutOffs;
import dev.cleave.impl.run.OwnChildWarning;
import dev.cleave.internal.AutoThreshold;
import dev.cleave.internal.Form;
import dev.cleave.internal.Sliced;
import org.jspecify.annotations.Nullable;

/** What the {@link TreeRunner}s of one job share. */
final class TreeJob {
  final Form form;
  final @Nullable Object[] lambdas;
  final KernelCache<Kernel.Factory> kernels;
  final boolean inOrder;

  /** Whether {@code divide} is the program's, so that {@code maxDepth} guards against it. */
  final boolean mayRunAway;

  /** Null if the threshold is fixed. */
  final @Nullable LearntCutOffs learning;

  final OwnChildWarning ownChildWarning;

  final Crowd crowd = new Crowd();

  TreeJob(Skeleton<?, ?> skeleton, @Nullable Sliced slice, boolean inOrder, boolean mayRunAway) {
    this.mayRunAway = mayRunAway;
    this.inOrder = inOrder;
    learning =
        skeleton.threshold() instanceof AutoThreshold<?> auto
            ? new LearntCutOffs(auto, slice)
            : null;
    ownChildWarning = new OwnChildWarning(slice);
    form = Kernels.formOf(skeleton);
    lambdas = form.lambdas();
    kernels = Kernels.cacheOf(form, lambdas);
  }
}
