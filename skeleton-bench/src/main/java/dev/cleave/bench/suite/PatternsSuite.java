package dev.cleave.bench.suite;

import static dev.cleave.bench.lab.BenchmarkPlan.Measure.SPEED_UP;
import static dev.cleave.bench.lab.BenchmarkPlan.Measure.TIME;
import static dev.cleave.bench.lab.BenchmarkPlan.Style.BARS;
import static dev.cleave.bench.lab.BenchmarkPlan.Style.LINES;
import static dev.cleave.bench.lab.Peer.JDK_PARALLEL;

import com.google.common.collect.ImmutableList;
import dev.cleave.QueueStrategy;
import dev.cleave.bench.lab.ApplicationContestants.Chore;
import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.lab.Case;
import dev.cleave.bench.lab.PatternContestants.Input;
import dev.cleave.bench.lab.PatternContestants.Pattern;
import dev.cleave.bench.lab.Peer;
import dev.cleave.bench.suite.Setups.Setup;
import dev.cleave.bench.workload.LoopSample;
import java.util.List;

/** The companion patterns. */
public final class PatternsSuite {
  private static final List<String> SCHEDULES =
      List.of(
          "auto", "blocked", "interleaved,4", "dynamic,4", "guided,2", "affinity", "semi-static");

  private PatternsSuite() {}

  /** Adds one EPCC loop under every schedule. */
  public static void addEpcc(BenchmarkPlan plan, Setups setups, LoopSample sample) {
    plan.beginSuite(sample.toString());
    Case serial = Case.of(sample, 1, 0).by(Peer.SERIAL);
    BenchmarkPlan.Plot plot = plan.plot(sample + " by schedule", "schedule", SPEED_UP, BARS);
    for (int workers : setups.workersOr(List.of(1, setups.cores(), 2 * setups.cores()))) {
      Case auto =
          Case.of(sample, 1, 0)
              .on(workers, setups.queuesOr(QueueStrategy.LOCK_FREE).get(0))
              .as("auto");
      String name = sample + ", " + Setups.workers(workers) + ", auto";
      plan.ratio(name + " vs serial", auto, serial);
      for (String schedule :
          ImmutableList.<String>builder().addAll(SCHEDULES).add("longest-first").build()) {
        plot.add(Setups.workers(workers), schedule, auto.as(schedule), serial);
        if (workers > 1 && !schedule.equals("auto")) {
          plan.ratio(name + " vs " + schedule, auto, auto.as(schedule));
        }
      }
    }
  }

  static void addLoops(BenchmarkPlan plan, Setup pool) {
    for (Pattern pattern : List.of(Pattern.FOR_EACH, Pattern.REDUCE)) {
      BenchmarkPlan.Plot plot = plan.plot(pattern + pool.suffix(), "elements", TIME, LINES);
      for (int size = 100; size <= 100_000_000; size *= size < 1_000_000 ? 10 : 100) {
        Case ours = pool.of(pattern, size, 0).as("auto");
        plan.against(pattern + " " + size + pool.suffix(), ours, JDK_PARALLEL);
        plot.add(Peer.CLEAVE.label(), size, ours)
            .add("parallel stream", size, ours.by(JDK_PARALLEL));
      }
    }
  }

  static void addApplication(BenchmarkPlan plan, Setup pool) {
    String on = pool.suffix();
    plan.against("map a million" + on, pool.of(Chore.MAP, 1_000_000, 0), JDK_PARALLEL);
    plan.against("map a hundred" + on, pool.of(Chore.MAP, 100, 0), JDK_PARALLEL);
    plan.against("filter a million" + on, pool.of(Chore.FILTER, 1_000_000, 0), JDK_PARALLEL);
    plan.against("group a million" + on, pool.of(Chore.GROUPING_BY, 1_000_000, 0), JDK_PARALLEL);
    plan.against(
        "filter a HashSet" + on, pool.of(Chore.FILTER_HASH_SET, 1_000_000, 0), JDK_PARALLEL);
    plan.against(
        "filter a TreeMap's values" + on,
        pool.of(Chore.FILTER_TREE_VALUES, 1_000_000, 0),
        JDK_PARALLEL);
    plan.against(
        "group a file's lines" + on, pool.of(Chore.GROUP_LINES, 1_000_000, 0), JDK_PARALLEL);
    plan.against(
        "100,000 supplyAsync" + on, pool.of(Chore.SUPPLY_ASYNC, 100_000, 0), Peer.FORK_JOIN);
    plan.against(
        "200 leaves that wait 10 ms" + on, pool.of(Chore.WAITING_LEAVES, 200, 0), Peer.FORK_JOIN);
    plan.against("a farm of cheap items" + on, pool.of(Chore.FARM, 100_000, 0), Peer.SERIAL);
  }

  static void addSorts(BenchmarkPlan plan, Setup pool) {
    BenchmarkPlan.Plot plot = plan.plot("Ten million ints" + pool.suffix(), "input", TIME, BARS);
    for (Input input : Input.values()) {
      Case ours = pool.of(Pattern.SORT_INTS, 10_000_000, 0).as(input);
      plan.against("ten million ints, " + input + pool.suffix(), ours, JDK_PARALLEL);
      plot.add(Peer.CLEAVE.label(), input, ours)
          .add("Arrays.parallelSort", input, ours.by(JDK_PARALLEL));
    }
    plan.against(
        "a million objects" + pool.suffix(),
        pool.of(Pattern.SORT_OBJECTS, 1_000_000, 0).as(Input.RANDOM),
        JDK_PARALLEL);
  }

  static void addTasks(BenchmarkPlan plan, Setup pool) {
    String on = pool.suffix();
    plan.against("fib(32) by spawn and sync" + on, pool.of(Pattern.SPAWN, 32, 0), Peer.FORK_JOIN);
    plan.against("an empty region" + on, pool.of(Pattern.REGION, 0, 0), JDK_PARALLEL);
    plan.against("a region of 1,000 barriers" + on, pool.of(Pattern.REGION, 1000, 0), JDK_PARALLEL);
    BenchmarkPlan.Plot plot =
        plan.plot("A loop of one trivial index a worker" + on, "schedule", TIME, BARS);
    Case auto = pool.of(Pattern.FOR_EACH, pool.workers(), 0).as("auto");
    for (String schedule : SCHEDULES) {
      plan.ratio(
          "an empty loop, " + schedule + on + " vs " + JDK_PARALLEL.label(),
          auto.as(schedule),
          auto.by(JDK_PARALLEL));
      plot.add("time", schedule, auto.as(schedule));
    }
  }
}
