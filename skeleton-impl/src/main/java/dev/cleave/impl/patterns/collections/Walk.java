package dev.cleave.impl.patterns.collections;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.impl.jit.HotCopies;
import dev.cleave.impl.jit.PerClass;
import dev.cleave.impl.job.JobHistory;
import dev.cleave.impl.patterns.collections.Feeder.Fed;
import dev.cleave.impl.patterns.launch.PatternJobs;
import dev.cleave.impl.run.step.StepRunner;
import dev.cleave.impl.run.step.StepRunner.Step;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a {@link Source}, shared among a job's workers.
 *
 * <p>The items form a chain of {@link Part}s, in order. A worker cuts its part down to one
 * {@linkplain Pace stride}, and queues what it has cut away. A stride starts at one item, so a few
 * costly items spread as well as many cheap ones. Having done a stride, the worker takes the next
 * part back and goes on in the same container. Only a part that was stolen needs a new one.
 *
 * <p>A finished part is combined with its finished neighbours at once. So containers do not pile
 * up, however long the source is, and the one that is left in the end has the result.
 *
 * <p>A thief takes the oldest part, which is the back half. That would be wasted on a search, which
 * therefore queues only the part that comes next.
 */
final class Walk<
    T extends @Nullable Object, L, A extends @Nullable Object, R extends @Nullable Object> {
  /** For each class of source, the feeders for each class of sink. */
  private static final PerClass<HotCopies<Feeder>> FEEDERS =
      new PerClass<>() {
        @Override
        protected HotCopies<Feeder> create(Class<?> source) {
          return new HotCopies<>(MethodHandles.lookup(), Feeder.class, new PlainFeeder());
        }
      };

  private final Operation<T, L, A, R> operation;
  private final long callSize;
  private final Sink<T, L, A> modelSink;
  private final Feeder feeder;
  private final Consumer<R> result;

  /**
   * Whether to cut even on one worker, for the stand-in of a first item that blocks. A bare
   * spliterator is not, so that one worker reads it just as a sequential stream does.
   */
  private final boolean cutsAlone;

  /** In a profile: the meter's time when the walk began. */
  private final long began;

  /** The latest stride, for a thief that takes the next items. It is shared, and only a hint. */
  private int latestStride = 1;

  private Walk(
      Operation<T, L, A, R> operation,
      Source<T> source,
      boolean isCollection,
      Consumer<R> result,
      StepRunner runner) {
    this.operation = operation;
    this.result = result;
    cutsAlone = isCollection && source.mayHold() && runner.worker().shouldExpectBlocking();
    callSize = source.size();
    modelSink = operation.modelSink(callSize);
    feeder = FEEDERS.get(source.reader()).forLambda(modelSink, callSize);
    began = runner.meter.now();
  }

  /**
   * Runs the job. The source is made inside it, since to ask a stream's spliterator anything may
   * run some of that stream.
   */
  static <T extends @Nullable Object, L, A extends @Nullable Object, R extends @Nullable Object>
      R run(
          PatternJobs jobs,
          Supplier<Source<T>> items,
          boolean isCollection,
          Operation<T, L, A, R> operation) {
    AtomicReference<R> result = new AtomicReference<>();
    Step first =
        runner -> {
          Source<T> source = items.get();
          Walk<T, L, A, R> walk =
              new Walk<>(operation, source, isCollection, result::setPlain, runner);
          walk.begin(source, runner);
        };
    return jobs.<R>compute(operation.lambda, first, result::getPlain);
  }

  private void begin(Source<T> source, StepRunner runner) {
    Part first = new Part(source, null, /* isFirst= */ true);
    first.seemsTiny =
        runner.worker().expectsTinyJob() && source.mayHold() && callSize <= Source.MAX_BATCH;
    first.run(runner);
  }

  /** Consecutive items. Until it is finished, only the thread that runs it touches it. */
  private final class Part implements Step {
    private final boolean isFirst;
    private Source<T> source;
    private @Nullable Part next;
    private boolean isQueued;

    /** Whether it is the whole of a job that is expected to end before a thief could come. */
    private boolean seemsTiny;

    /** Whether a search has ended before it. */
    private volatile boolean isDropped;

    /** Null until the part begins. */
    private @Nullable Sink<T, L, A> sink;

    @SuppressWarnings("NullAway.Init") // Made with the sink.
    private A container;

    // Under the walk's lock: whether it is finished and waits for a neighbour, and the neighbour
    // before it if that one does.
    private boolean isAtRest;
    private @Nullable Part restingBefore;

    Part(Source<T> source, @Nullable Part next, boolean isFirst) {
      this.source = source;
      this.next = next;
      this.isFirst = isFirst;
    }

    @Override
    public void run(StepRunner runner) {
      boolean followsOn = operation.isSearch() || source.isCopied();
      Pace pace = new Pace(runner.worker(), source, followsOn ? latestStride : 1);
      boolean goesOn = true;
      while (goesOn && !runner.isStopped() && !isDropped) {
        goesOn = runStride(pace, runner);
      }
      if (goesOn && isDropped) {
        dropLaterParts();
      }
    }

    /** Returns false once the part is finished, or is queued for another thread to go on with. */
    private boolean runStride(Pace pace, StepRunner runner) {
      cutDownTo(pace.stride(), runner);
      runner.state().throwIfStopped();
      long size = source.size();
      Fed fed = feed(pace.stride(), runner);
      if (runner.isStopped() || isDropped) {
        return true;
      }
      if (operation.endsIn(container)) {
        dropLaterParts();
        finish(runner);
        return false;
      }
      boolean isStrideDone = pace.count(fed, size);
      boolean makesWay = (runner.clearAlert() || isStrideDone) && checkpoint(pace, runner);
      if (!makesWay && (fed.hasMore() || takeOverNext(runner))) {
        return true;
      }
      queueNext(runner);
      if (fed.hasMore()) {
        runner.fork(this);
      } else {
        finish(runner);
      }
      return false;
    }

    /** Returns whether this thread should make way for other work. */
    private boolean checkpoint(Pace pace, StepRunner runner) {
      long now = runner.worker().now();
      seemsTiny &= pace.adjust(now) < JobHistory.TINY_NANOS && !runner.worker().hasBlocked();
      latestStride = pace.stride();
      return runner.shouldMakeWay(now);
    }

    private void cutDownTo(int stride, StepRunner runner) {
      boolean hasNoThief = !runner.worker().isShared() && !cutsAlone;
      // To copy very cheap items and hand them over takes longer than to use them.
      if (hasNoThief || (source.isCopied() && stride > Source.MAX_BATCH)) {
        return;
      }
      if (!seemsTiny) {
        // Never all that this worker has left, in case the last items are the slow ones.
        boolean isLast = next == null || (!operation.isSearch() && runner.queuedSteps() == 0);
        long wanted = isLast ? Math.min(stride, Math.max(1, source.size() / 2)) : stride;
        while (!runner.isStopped() && keepFront(source.cutFront(wanted))) {
          if (!operation.isSearch()) {
            queueNext(runner);
          }
        }
      } else if (sink == null) {
        keepFront(source.copyFront(1)); // Finer cuts would take longer than the job.
      }
      queueNext(runner);
    }

    /** Goes on with {@code front}, if there is one, and makes a new part of the rest. */
    @CanIgnoreReturnValue
    private boolean keepFront(@Nullable Source<T> front) {
      if (front != null) {
        next = new Part(source, next, /* isFirst= */ false);
        source = front;
      }
      return front != null;
    }

    private Fed feed(int stride, StepRunner runner) {
      if (sink == null) {
        container = operation.newContainer(callSize);
        sink = modelSink.with(operation.lambda, container);
      }
      if (!source.mayHold() && !operation.isSearch()) {
        return OneGo.feed(source.items(), sink, runner);
      }
      long from = runner.meter.now();
      Fed fed = feeder.feed(source.items(), sink, stride, runner);
      if (runner.isMetered()) {
        runner.meterSideBySide(fed.items(), from, began);
      }
      return fed;
    }

    private void queueNext(StepRunner runner) {
      Part part = next;
      if (part != null && !part.isQueued) {
        part.isQueued = true;
        runner.fork(part);
      }
    }

    private boolean takeOverNext(StepRunner runner) {
      Part wanted = next;
      if (wanted == null
          || (wanted.isQueued
              && runner.reclaim(step -> step == wanted && wanted.sink == null, /* steal= */ false)
                  == null)) {
        return false;
      }
      source = wanted.source;
      next = wanted.next;
      if (wanted.isDropped) {
        isDropped = true;
      }
      return true;
    }

    // Their owners may be changing these links. A part that is missed only wastes some tests,
    // until the dropped part before it does the same.
    private void dropLaterParts() {
      for (Part later = next; later != null; later = later.next) {
        later.isDropped = true;
      }
    }

    /** Combines this part with finished neighbours, for as long as there are any. */
    private void finish(StepRunner runner) {
      Part part = this;
      while (!part.hasResult()) {
        Part earlier;
        Part later;
        synchronized (Walk.this) {
          if (part.restingBefore != null) {
            earlier = part.restingBefore;
            later = part;
            earlier.setAtRest(false);
          } else if (part.next != null && part.next.isAtRest) {
            earlier = part;
            later = part.next;
            later.setAtRest(false);
          } else {
            part.setAtRest(true);
            return;
          }
        }
        // Outside the lock, since it is the program's code. Nobody else can take either now.
        runner.state().throwIfStopped();
        earlier.container = operation.combine(earlier.container, later.container);
        earlier.next = later.next;
        part = earlier;
      }
      runner.state().throwIfStopped();
      R finished = operation.finish(part.container);
      if (operation.endsIn(part.container)) {
        runner.state().answerEarly(finished);
      } else {
        result.accept(finished);
      }
    }

    private boolean hasResult() {
      return (isFirst && (next == null || operation.endsIn(container)))
          || operation.isDecidedBy(container);
    }

    private void setAtRest(boolean now) {
      isAtRest = now;
      if (next != null) {
        next.restingBefore = now ? this : null;
      }
    }
  }
}
