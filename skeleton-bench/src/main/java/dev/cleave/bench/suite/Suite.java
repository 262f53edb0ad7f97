package dev.cleave.bench.suite;

import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.workload.Workload;
import dev.cleave.bench.workload.Workload.Kind;
import java.util.EnumSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The suites that {@code cleave bench} knows. */
@SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
public enum Suite {
  HEADLINE("the ratios that Cleave is held to", onEachPool(Selections::headline)),
  LEARNT(
      "a learnt threshold, beside serial code and ForkJoinPool at its best",
      onEachPool(Selections::learnt)),
  FORK(
      "plain methods that fork, beside serial code and ForkJoinPool's surplus rule",
      onEachPool(Selections::fork)),
  RECURSION(
      "each Recursion form, beside four lambdas, plain recursion and ForkJoinPool",
      onEachPool(Selections::recursion)),
  SEARCH(
      "searches beside the serial solver that is their base, and memoising",
      onEachPool(Selections::search)),
  CLASSIC("sorts and fib by size and worker count", Sweeps::classic),
  QUEUES("each queue, spawn policy and steal policy", Sweeps::queues),
  GRAIN("time against threshold, beside ForkJoinPool", onEachPool(Sweeps::grain)),
  PEERS("every sample against every peer, with bytes per node", onEachPool(Sweeps::peers)),
  OVERHEAD("tiny jobs, wake-ups, a cold start and many callers", onEachPool(Sweeps::overhead)),
  LOOPS("forEach and reduce by size, beside parallel streams", onEachPool(Sweeps::loops)),
  SORTS("Parallel.sort by kind of input, beside Arrays.parallelSort", onEachPool(Sweeps::sorts)),
  TASKS(
      "spawn and sync, and the cost of a region, a barrier and an empty loop",
      onEachPool(Selections::tasks)),
  SCHEDULES(
      "both EPCC loops by schedule and worker count",
      (plan, setups) ->
          Workload.of(Kind.LOOP).forEach(loop -> Sweeps.schedules(plan, setups, loop))),
  APPLICATION(
      "collections, the executor, blocking and a farm, beside the JDK",
      onEachPool(Selections::application)),
  MANUAL("the tables of docs/performance.md; runs only when named", onEachPool(Selections::manual)),
  /** It times nothing, and so plans nothing: see {@code ScalingCounts}. */
  SCALING(
      "counts of parks, wake-ups, alerts and steal attempts up to 256 workers; runs only when named",
      (plan, setups) -> {}),
  SPARK(
      "UTS on one and two Spark executors; runs only when named",
      (plan, setups) -> Sweeps.spark(plan));

  private final String summary;
  private final BiConsumer<BenchmarkPlan, Setups> rows;

  Suite(String summary, BiConsumer<BenchmarkPlan, Setups> rows) {
    this.summary = summary;
    this.rows = rows;
  }

  private static BiConsumer<BenchmarkPlan, Setups> onEachPool(Consumer<Sheet> rows) {
    return (plan, setups) -> setups.each(plan).forEach(rows);
  }

  /**
   * Returns the plan for the suites and samples that a user has named. With no names, that is a
   * first look if {@code quick}, and otherwise every suite that need not be named.
   */
  public static BenchmarkPlan plan(List<String> names, boolean quick, Setups setups) {
    BenchmarkPlan plan = new BenchmarkPlan();
    if (names.isEmpty() && quick) {
      Sweeps.firstLook(plan, setups);
    } else if (names.isEmpty()) {
      EnumSet.complementOf(EnumSet.of(MANUAL, SCALING, SPARK))
          .forEach(suite -> suite.addTo(plan, setups));
    }
    List<Workload> samples = Workload.of(Kind.SKELETON, Kind.LOOP);
    for (String name : names) {
      Workload sample = Names.find(Workload.class, name).filter(samples::contains).orElse(null);
      if (sample == null) {
        String choices = Names.all(Suite.class) + ", " + Names.all(samples);
        Names.find(Suite.class, name)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "suite or sample: " + name + " (expected one of " + choices + ")"))
            .addTo(plan, setups);
      } else if (sample.kind() == Kind.LOOP) {
        Sweeps.schedules(plan, setups, sample);
      } else {
        Sweeps.sample(plan, setups, sample);
      }
    }
    return plan;
  }

  private void addTo(BenchmarkPlan plan, Setups setups) {
    plan.beginSuite(toString());
    rows.accept(plan, setups);
  }

  public String summary() {
    return summary;
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}
