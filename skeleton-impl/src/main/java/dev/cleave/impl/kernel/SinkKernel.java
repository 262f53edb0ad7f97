package dev.cleave.impl.kernel;

import static java.util.Objects.requireNonNull;

import dev.cleave.SkeletonException;
import dev.cleave.internal.BrokenContracts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The kernel of a fold whose children go to a sink.
 *
 * <p>The sink does the recursion: it solves each child as it comes, and merges the result into a
 * field. It cannot leave the program's {@code children} halfway. So once the kernel must unwind,
 * the sink only collects the children that are still to come, and its frame becomes a join of those
 * that carries what it has merged so far.
 */
final class SinkKernel extends Kernel {
  /** The slow paths of a sink. The recursion is in a subclass for each type of result. */
  abstract static class FoldSink extends LevelSink {
    // For OutOfLine.
    static final BiConsumer<FoldSink, @Nullable Object> DEFER = FoldSink::defer;
    static final BiConsumer<FoldSink, @Nullable Object> KEEP =
        (sink, none) -> sink.keep(sink.boxedResult());
    static final BiConsumer<FoldSink, @Nullable Object> CLOSE =
        (sink, problem) -> sink.close(requireNonNull(problem));

    final SinkKernel kernel;

    /** The children that are not merged: perhaps one that was started, and then the unstarted. */
    private @Nullable List<@Nullable Object> rest;

    private int started;

    // A failure in accept(). It must not pass through the program's code, which might swallow it.
    @Nullable Throwable failure;
    Lambda failedIn = Lambda.DIVIDE;

    FoldSink(SinkKernel kernel) {
      this.kernel = kernel;
    }

    /** Returns the result of a problem at {@code level}, boxed, or its join. */
    abstract @Nullable Object visit(Object problem, int level);

    /** Returns {@code total} with {@code result} merged in, all boxed. */
    abstract @Nullable Object mergeBoxed(@Nullable Object total, @Nullable Object result)
        throws Exception;

    /** Returns what the present node has merged. */
    abstract @Nullable Object boxedTotal();

    /** Returns what the last child returned, if it found the kernel alerted. */
    abstract @Nullable Object boxedResult();

    /** Keeps a child for later. */
    private void defer(@Nullable Object child) {
      if (child == null) {
        throw BrokenContracts.nullChild();
      }
      if (failure == null && !kernel.owner.isStopped()) {
        restList().add(child);
      } else {
        kernel.alert(); // The total lacks this child, and must not be used.
      }
    }

    /** Keeps a child that returned to find the kernel alerted. */
    private void keep(@Nullable Object result) {
      restList().add(kernel.resultOrUnwound(result));
      started = 1;
    }

    private List<@Nullable Object> restList() {
      if (rest == null) {
        rest = new ArrayList<>();
      }
      return rest;
    }

    /**
     * Keeps a merge's failure for {@link #close}, which knows the problem. To store that would cost
     * each node.
     */
    final void mergeFailed(Throwable thrown) {
      failure = thrown;
      failedIn = Lambda.COMBINE;
      kernel.alert();
    }

    /** Ends a node whose own lambda has thrown, after any failure that came before it. */
    final void failed(Throwable thrown, Lambda lambda, Object problem) {
      if (failure != null) {
        close(problem);
      }
      failure = thrown;
      failedIn = lambda;
      close(problem);
    }

    /** Ends a node whose sink has stopped solving. */
    private void close(Object problem) {
      if (failure != null) {
        kernel.fail(failure, failedIn, level, problem);
      } else if (rest != null) {
        kernel.unwound =
            kernel.unwind(
                new Join.Carrying(
                    problem, kernel.depthOf(level), rest.toArray(), started, boxedTotal()),
                level);
      }
      failure = null;
      failedIn = Lambda.DIVIDE;

      rest = null;
      started = 0;
    }

    /** Any thread. Fails the job, if it is still running, and returns the error to throw. */
    final SkeletonException misused(@Nullable Object child) {
      SkeletonException misuse = BrokenContracts.misusedSink(thread);
      kernel.owner.failed(
          misuse, Lambda.DIVIDE, kernel.depthOf(level), child == null ? "null" : child);
      return misuse;
    }
  }

  // Keeps the counters off the cache line of the object after.
  @SuppressWarnings("unused")
  private long b0, b1, b2, b3, b4, b5;

  @SuppressWarnings("NullAway.Init") // A sink needs its kernel, and so is made just after it.
  FoldSink top;

  SinkKernel(Owner owner) {
    super(owner);
  }

  @Override
  public void grant(int problems) {
    super.grant(problems);
    // Sinks that grew old would make each store of a result a matter for the collector.
    top = (FoldSink) top.another();
  }

  @Override
  @Nullable Object visit(Object problem, int level) {
    return top.visit(
        problem, startAt(depthOf(level), Math.min(MAX_FRAMES - level, MAX_SINK_FRAMES)));
  }

  @Override
  public @Nullable Object combine(Join join) {
    Object total = ((Join.Carrying) join).carried();
    try {
      for (int i = 0; i < join.width() && !(isAlerted() && owner.isStopped()); i++) {
        total = top.mergeBoxed(total, join.slots[i]);
      }
      return total;
    } catch (Throwable t) {
      return fail(t, Lambda.COMBINE, levelOf(join), join.problem());
    }
  }
}
