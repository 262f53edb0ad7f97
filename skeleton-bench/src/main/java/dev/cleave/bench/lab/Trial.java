package dev.cleave.bench.lab;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The JMH side of every case. {@link Forks} says which one. */
@State(Scope.Benchmark)
public class Trial {
  /** The {@link Case}, as JSON. */
  @Param("{}")
  public String spec;

  private Contestant<?> contestant;

  @Setup
  public void prepare() {
    Case trial = new Gson().fromJson(spec, Case.class);
    contestant = Callers.of(trial.callers(), Contestants.of(trial));
    if (trial.peer() == Peer.SPARK) {
      Settle.warmCluster(contestant);
    } else {
      Settle.warm(contestant);
    }
  }

  @TearDown
  public void finish() {
    contestant.close().run();
  }

  private <R> void check(Contestant<R> checker, @Nullable Object result) {
    @SuppressWarnings("unchecked") // It came from this contestant's work.
    R typed = (R) requireNonNull(result);
    checker.check().accept(typed);
  }

  /** Fresh input before each run, and a check after it. */
  @State(Scope.Thread)
  public static class EachRun {
    @Nullable Object result;

    @Setup(Level.Invocation)
    public void reset(Trial trial) {
      trial.contestant.reset().run();
    }

    @TearDown(Level.Invocation)
    public void check(Trial trial) {
      trial.check(trial.contestant, result);
    }
  }

  /** A check of each iteration's last run, for runs shorter than a reading of the clock or two. */
  @State(Scope.Thread)
  public static class LastRun {
    @Nullable Object result;

    @TearDown(Level.Iteration)
    public void check(Trial trial) {
      trial.check(trial.contestant, result);
    }
  }

  @Benchmark
  public void oneByOne(EachRun run) {
    run.result = contestant.work().get();
  }

  @Benchmark
  public Object backToBack(LastRun run) {
    Object result = contestant.work().get();
    run.result = result;
    return result;
  }
}
