package dev.cleave.impl.run.fork;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import dev.cleave.Fork;
import dev.cleave.impl.job.JobState;
import dev.cleave.impl.kernel.Branch;
import dev.cleave.impl.worker.CurrentWorker;
import dev.cleave.impl.worker.Worker;
import dev.cleave.internal.Ranges;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Fork} that one worker hands to its branches.
 *
 * <p>It has a flag, which is raised while the worker's queue is short or the worker has been
 * alerted. While the flag is down, each method here is a series of plain calls, and touches nothing
 * else. A raised flag leads to the subclass, which knows the scheduler. There every call is a range
 * of branches, and a join is a range of two.
 *
 * <p>A program may use a fork on the wrong thread, or in a nested job. Reading the flag is harmless
 * anywhere, so only what follows a raised flag looks at where it is.
 */
abstract class Forker extends Fork {
  final Worker worker;
  final JobState state;
  private final Thread thread = Thread.currentThread();

  /** Any thread may raise it, and only the worker lowers it. It stays raised once that has left. */
  volatile boolean wanted = true;

  /** Whether the worker has left the job. Its thread may come back, as another worker. */
  private boolean hasLeft;

  Forker(Worker worker) {
    this.worker = worker;
    state = worker.state();
  }

  /** Own thread only. Throws if the running branch is abandoned, or its job is stopped. */
  abstract void answerAlert();

  /** Own thread only. Returns whether there is room for tasks, and sets the flag to suit. */
  abstract boolean renewFlag();

  /** Own thread only. Runs two or more branches, and lets other workers have all but the first. */
  abstract <X extends Exception> void share(int from, int to, IndexBranch<X> body) throws X;

  /** Own thread only, as the worker leaves. Sends any later use of this fork to the checks. */
  final void leave() {
    hasLeft = true;
    wanted = true;
  }

  @Override
  public final boolean isWanted() {
    return wanted;
  }

  @Override
  public final <X extends Exception> void join(VoidBranch<X> left, VoidBranch<X> right) throws X {
    requireNonNull(left, "left");
    requireNonNull(right, "right");
    if (wanted) {
      forEach(0, 2, (fork, index) -> (index == 0 ? left : right).run(fork));
    } else {
      left.run(this);
      throwIfStopped();
      right.run(this);
      throwIfStopped();
    }
  }

  @Override
  public final <
          A extends @Nullable Object,
          B extends @Nullable Object,
          R extends @Nullable Object,
          X extends Exception>
      R join(
          Branch<A, X> left, Branch<B, X> right, Merge<? super A, ? super B, ? extends R, X> merge)
          throws X {
    requireNonNull(left, "left");
    requireNonNull(right, "right");
    requireNonNull(merge, "merge");
    if (wanted) {
      Pair<A, B, X> both = new Pair<>(left, right);
      forEach(0, 2, both);
      return merge.apply(both.leftResult, both.rightResult);
    }
    A leftResult = left.compute(this);
    throwIfStopped();
    B rightResult = right.compute(this);
    throwIfStopped();
    return merge.apply(leftResult, rightResult);
  }

  @Override
  @SuppressWarnings({
    "unchecked",
    "NullAway"
  }) // Each place in the array holds an item, and then its result.
  public final <T extends @Nullable Object, R extends @Nullable Object, X extends Exception>
      List<R> map(List<T> items, ItemBranch<? super T, ? extends R, X> body) throws X {
    requireNonNull(body, "body");
    @Nullable Object[] places = requireNonNull(items, "items").toArray(new Object[0]);
    forEach(
        0, places.length, (fork, index) -> places[index] = body.compute(fork, (T) places[index]));
    return (List<R>) Collections.unmodifiableList(Arrays.asList(places));
  }

  @Override
  public final <X extends Exception> void forEach(int from, int to, IndexBranch<X> body) throws X {
    requireNonNull(body, "body");
    Ranges.checkOrder(from, to);
    for (int index = from; index < to; index++) {
      if (wanted && runRest(index, to, body)) {
        return;
      }
      body.run(this, index);
    }
    throwIfStopped();
  }

  /** Runs the rest of a range, unless the caller's own plain calls would do as well. */
  private <X extends Exception> boolean runRest(int from, int to, IndexBranch<X> body) throws X {
    Forker own = ofThisThread();
    if (own == null && CurrentWorker.runner() == null) {
      return false; // A job started from this thread would have none of this job's limits.
    } else if (own == null) {
      Fork.run(fork -> fork.forEach(from, to, body));
    } else if (own != this) {
      own.forEach(from, to, body);
    } else {
      answerAlert();
      if (!renewFlag() || from == to - 1) {
        return false;
      }
      share(from, to, body);
    }
    return true;
  }

  private void throwIfStopped() {
    if (wanted) {
      Forker own = ofThisThread();
      if (own != null) {
        own.answerAlert();
      }
    }
  }

  /** Returns the fork that this thread should be using, or null if its innermost job has none. */
  private @Nullable Forker ofThisThread() {
    checkState(
        !state.isEnded(), "this Fork's job has ended: start another with Fork.compute or Fork.run");
    if (Thread.currentThread() == thread && !worker.isInNestedJob() && !hasLeft) {
      return this;
    }
    state.throwIfStopped();
    return CurrentWorker.runner() instanceof Forker own ? own : null;
  }

  /** The two branches of a join, as a range. */
  @SuppressWarnings("NullAway.Init") // The results are read once both branches have ended well.
  private static final class Pair<
          A extends @Nullable Object, B extends @Nullable Object, X extends Exception>
      implements IndexBranch<X> {
    private final Branch<A, X> left;
    private final Branch<B, X> right;
    A leftResult;
    B rightResult;

    Pair(Branch<A, X> left, Branch<B, X> right) {
      this.left = left;
      this.right = right;
    }

    @Override
    public void run(Fork fork, int index) throws X {
      if (index == 0) {
        leftResult = left.compute(fork);
      } else {
        rightResult = right.compute(fork);
      }
    }
  }
}
