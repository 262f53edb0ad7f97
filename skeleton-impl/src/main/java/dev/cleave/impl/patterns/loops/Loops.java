package dev.cleave.impl.patterns.loops;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.cleave.Parallel.LongRangeConsumer;
import dev.cleave.Schedule;
import dev.cleave.impl.jit.HotCopies;
import dev.cleave.impl.patterns.launch.PatternJobs;
import dev.cleave.impl.run.step.StepRunner;
import dev.cleave.impl.run.step.StepRunner.Step;
import dev.cleave.internal.Ranges;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Every form of loop, as one over chunks of longs. */
public final class Loops {
  private static final Schedule EACH_PART = LoopSchedule.named("dynamic", 1);

  private static final HotCopies<InnerLoops> INNER_LOOPS =
      new HotCopies<>(MethodHandles.lookup(), InnerLoops.class, new PlainLoops());

  private Loops() {}

  public static void overInts(
      PatternJobs jobs, int from, int to, Schedule schedule, IntConsumer body) {
    InnerLoops loops = INNER_LOOPS.forLambda(body, span(from, to));
    new Loop(from, to, schedule, (lo, hi) -> loops.visit((int) lo, (int) hi, body), false)
        .runOn(jobs, body);
  }

  public static void overLongs(
      PatternJobs jobs, long from, long to, Schedule schedule, LongConsumer body) {
    InnerLoops loops = INNER_LOOPS.forLambda(body, span(from, to));
    new Loop(from, to, schedule, (lo, hi) -> loops.visitLongs(lo, hi, body), false)
        .runOn(jobs, body);
  }

  /** Runs a loop over a list whose {@code get} any worker may call. */
  public static <T extends @Nullable Object> void overList(
      PatternJobs jobs, List<T> indexed, Schedule schedule, Consumer<? super T> body) {
    InnerLoops loops = INNER_LOOPS.forLambda(body, indexed.size());
    new Loop(
            0,
            indexed.size(),
            schedule,
            (lo, hi) -> loops.visit(indexed, (int) lo, (int) hi, body),
            false)
        .runOn(jobs, body);
  }

  /** Runs a loop over chunks, for {@code key}: the user's lambda that {@code body} calls. */
  public static void overChunks(
      PatternJobs jobs, Object key, long from, long to, Schedule schedule, LongRangeConsumer body) {
    new Loop(from, to, schedule, body, true).runOn(jobs, key);
  }

  /** Runs {@code body} for each of {@code count} parts of an algorithm, which are not cheap. */
  public static void overParts(PatternJobs jobs, Object key, int count, IntConsumer body) {
    overChunks(jobs, key, 0, count, EACH_PART, (part, end) -> body.accept((int) part));
  }

  /** Returns the number of indices, unsigned. */
  static long span(long from, long to) {
    Ranges.checkOrder(from, to);
    return to - from;
  }

  /** The first step of a loop. It makes the source, since that may call a user's cost function. */
  private static final class Loop implements Step {
    private final long first;
    private final long span;
    private final LoopSchedule schedule;
    private final LongRangeConsumer body;
    private final boolean wholeChunks;
    private @Nullable ChunkSource source;

    Loop(long from, long to, Schedule schedule, LongRangeConsumer body, boolean wholeChunks) {
      checkArgument(
          requireNonNull(schedule, "schedule") instanceof LoopSchedule,
          "schedule: %s (expected one from Schedule's own methods)",
          schedule);
      this.first = from;
      this.span = span(from, to);
      this.schedule = (LoopSchedule) schedule;
      this.body = body;
      this.wholeChunks = wholeChunks;
    }

    void runOn(PatternJobs jobs, Object key) {
      if (jobs.run(key, this) && source != null) {
        source.finished();
      }
    }

    @Override
    public void run(StepRunner runner) {
      if (span != 0) {
        // A profiled loop has one worker, but the chunks that it would have had.
        int workers = runner.isMetered() ? runner.worker().config().workers() : runner.maxWorkers();
        int lanes = (int) Chunk.min(span, workers);
        source = schedule.factory.create(first, span, lanes);
        new Lane(new Lane.Loop(first, lanes, source, body, wholeChunks), 0).run(runner);
      }
    }
  }
}
