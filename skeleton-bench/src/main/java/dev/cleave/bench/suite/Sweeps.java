package dev.cleave.bench.suite;

import static dev.cleave.QueueStrategy.LOCKING;
import static dev.cleave.QueueStrategy.LOCK_FREE;
import static dev.cleave.bench.lab.BenchmarkPlan.Measure.BYTES_PER_NODE;
import static dev.cleave.bench.lab.BenchmarkPlan.Measure.SPEED_UP;
import static dev.cleave.bench.lab.BenchmarkPlan.Measure.TIME;
import static dev.cleave.bench.lab.BenchmarkPlan.Style.BARS;
import static dev.cleave.bench.lab.BenchmarkPlan.Style.LINES;
import static dev.cleave.bench.suite.Sheet.Row.row;
import static dev.cleave.bench.workload.Case.AUTO;
import static dev.cleave.bench.workload.Form.RECURSION;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.JDK_PARALLEL;
import static dev.cleave.bench.workload.Peer.SERIAL;
import static dev.cleave.bench.workload.Peer.SURPLUS_FORK_JOIN;
import static dev.cleave.bench.workload.Workload.COLD_START;
import static dev.cleave.bench.workload.Workload.DU;
import static dev.cleave.bench.workload.Workload.FIB;
import static dev.cleave.bench.workload.Workload.FIRST_QUEENS;
import static dev.cleave.bench.workload.Workload.FOR_EACH;
import static dev.cleave.bench.workload.Workload.MERGESORT;
import static dev.cleave.bench.workload.Workload.PUSH_POP;
import static dev.cleave.bench.workload.Workload.PUSH_STEAL;
import static dev.cleave.bench.workload.Workload.QUEENS;
import static dev.cleave.bench.workload.Workload.QUICKSORT;
import static dev.cleave.bench.workload.Workload.REDUCE;
import static dev.cleave.bench.workload.Workload.SORT_INTS;
import static dev.cleave.bench.workload.Workload.SORT_OBJECTS;
import static dev.cleave.bench.workload.Workload.STRASSEN;
import static dev.cleave.bench.workload.Workload.SUM;
import static dev.cleave.bench.workload.Workload.TINY;
import static dev.cleave.bench.workload.Workload.UTS;
import static dev.cleave.bench.workload.Workload.WAKE_UP;

import com.google.common.collect.Iterables;
import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.lab.BenchmarkPlan.Plot;
import dev.cleave.bench.suite.Sheet.Row;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Form;
import dev.cleave.bench.workload.LibrarySorts.Input;
import dev.cleave.bench.workload.Loops;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The suites that go through the values of one setting, such as size or queue, and plot them. */
final class Sweeps {
  private static final List<Integer> SORT_SIZES = List.of(10_000, 100_000, 1_000_000, 10_000_000);
  private static final int[] POWERS_OF_TEN = {1, 10, 100, 1_000, 10_000, 100_000};
  private static final List<String> SCHEDULES =
      List.of(
          "auto", "blocked", "interleaved,4", "dynamic,4", "guided,2", "affinity", "semi-static");
  private static final int BARE_TASKS = 1000;

  private Sweeps() {}

  static void classic(BenchmarkPlan plan, Setups setups) {
    classic(plan, setups, MERGESORT, SORT_SIZES, 2000);
    classic(plan, setups, QUICKSORT, SORT_SIZES, 2000);
    classic(plan, setups, FIB, List.of(24, 29, 34, 39), 10);
  }

  private static void classic(
      BenchmarkPlan plan, Setups setups, Workload sample, List<Integer> sizes, int threshold) {
    Plot times = plan.plot(sample + ": time against size", "size", TIME, LINES);
    Plot speedUps = plan.plot(sample + ": speed-up against workers", "workers", SPEED_UP, LINES);
    for (int size : sizes) {
      Case serial = Case.of(sample, size, threshold).by(SERIAL);
      times.add("serial", size, serial);
      for (QueueStrategy queue : setups.queuesOr(LOCK_FREE)) {
        for (int workers : setups.workersOr(List.of(1, 2, 4, 8))) {
          Case ours = Case.of(sample, size, threshold).on(workers, queue);
          String pool = Setups.workers(workers) + Setups.suffix(queue);
          times.add(pool, size, ours);
          speedUps.add("size " + size + Setups.suffix(queue), workers, ours, serial);
          plan.against(sample + " " + size + ", " + pool, ours, SERIAL);
        }
      }
    }
  }

  /** Adds samples by threshold. The work in a leaf spans about five orders of magnitude. */
  static void grain(Sheet sheet) {
    grain(sheet, FIB, 34, 1, 5, 10, 15, 20, 25);
    grain(sheet, SUM, 1 << 23, POWERS_OF_TEN);
    grain(sheet, MERGESORT, 1_000_000, POWERS_OF_TEN);
    grain(sheet, QUICKSORT, 1_000_000, POWERS_OF_TEN);
    grain(sheet, QUEENS, 12, 0, 4, 6, 8, 10, 11);
    grain(sheet, STRASSEN, 256, 4, 16, 64, 128);
  }

  private static void grain(Sheet sheet, Workload sample, int size, int... thresholds) {
    Plot plot = sheet.timePlot(sample + " " + size, "threshold", LINES);
    for (int threshold : thresholds) {
      Case ours = sheet.place(Case.of(sample, size, threshold));
      plot.add(Peer.CLEAVE.label(), threshold, ours)
          .add(FORK_JOIN.label(), threshold, ours.by(FORK_JOIN));
      sheet
          .plan()
          .against(
              sample + " " + size + sheet.suffix() + ", threshold " + threshold, ours, FORK_JOIN);
    }
  }

  /** Adds every skeleton sample, beside each of its peers that keeps to the same leaves. */
  static void peers(Sheet sheet) {
    Plot speed =
        sheet
            .plan()
            .plot("Speed-up over plain recursion" + sheet.suffix(), "sample", SPEED_UP, BARS);
    Plot bytes = sheet.plan().plot("Allocation" + sheet.suffix(), "sample", BYTES_PER_NODE, BARS);
    for (Workload sample : Workload.of(Workload.Kind.SKELETON)) {
      Row row = usual(sample, SERIAL, FORK_JOIN, Peer.COUNTED_COMPLETER, JDK_PARALLEL);
      sheet.add(row, bytes, sample);
      Case ours = sheet.place(row.ours());
      speed.add(Peer.CLEAVE.label(), sample, ours, ours.by(SERIAL));
      for (Peer peer : row.peers()) {
        if (peer != SERIAL) {
          speed.add(peer.label(), sample, ours.by(peer), ours.by(SERIAL));
        }
      }
    }
  }

  /** Returns a sample at its usual fixed threshold, beside those of {@code peers} that it has. */
  private static Row usual(Workload sample, Peer... peers) {
    String size =
        switch (sample) {
          case FIB -> "39";
          case FIRST_QUEENS -> "20";
          case DU -> System.getProperty("java.home"); // A tree that every machine has.
          default -> sample.usualSize();
        };
    Optional<Integer> threshold = sample.thresholds().map(Workload.Thresholds::usual);
    Case ours = Case.of(sample, size, threshold.orElse(0));
    return new Row(
        sample
            + " "
            + (sample == DU ? "of the JDK" : size)
            + threshold.map(at -> ", threshold " + at).orElse(""),
        ours,
        Stream.of(peers).filter(ours.load().peers()::contains).toList());
  }

  /** Adds one skeleton sample on each queue, beside ForkJoinPool and plain recursion. */
  static void sample(BenchmarkPlan plan, Setups setups, Workload sample) {
    plan.beginSuite(sample.toString());
    Row row = usual(sample, FORK_JOIN, SERIAL);
    setups.eachWorkerCount(plan).forEach(sheet -> eachQueue(sheet, setups, row));
  }

  private static void eachQueue(Sheet sheet, Setups setups, Row row) {
    Plot plot = sheet.timePlot(row.name(), "queue or peer", BARS);
    for (QueueStrategy queue : setups.queuesOr(QueueStrategy.values())) {
      Case ours = row.ours().on(sheet.workers(), queue);
      String name = row.name() + sheet.suffix() + ", " + Names.of(queue);
      plot.add("time", Names.of(queue), ours);
      row.peers().forEach(peer -> sheet.plan().against(name, ours, peer));
    }
    row.peers().forEach(peer -> plot.add("time", peer.label(), sheet.place(row.ours()).by(peer)));
  }

  /** Adds what a quick run with no names measures. */
  static void firstLook(BenchmarkPlan plan, Setups setups) {
    sample(plan, setups, MERGESORT);
    sample(plan, setups, QUICKSORT);
    for (Sheet sheet : setups.eachWorkerCount(plan)) {
      plan.beginSuite("fib");
      // With no cut-off, or the leaves' own work would hide the queues.
      Case fib = sheet.place(Case.of(FIB, 30, 1));
      String name = "fib(30)" + sheet.suffix();
      eachQueue(sheet, setups, row("fib(30)", fib, FORK_JOIN, SERIAL));
      for (QueueStrategy queue : setups.queuesOr(QueueStrategy.values())) {
        plan.against(
            name + ", eager, " + Names.of(queue),
            fib.eager().on(sheet.workers(), queue),
            FORK_JOIN);
      }
      plan.against(name + ", as a Recursion", fib.as(RECURSION), FORK_JOIN);
      plan.beginSuite("search");
      sheet.add(row("first of 20 queens", Case.of(FIRST_QUEENS, 20), SERIAL));
      plan.beginSuite("learnt");
      sheet.add(
          row("fib(38)", Case.of(FIB, 38, AUTO), SERIAL, SURPLUS_FORK_JOIN),
          row("fib(38) by Fork", Case.of(FIB, 38, AUTO).as(Form.FORK), SERIAL, SURPLUS_FORK_JOIN));
    }
  }

  static void queues(BenchmarkPlan plan, Setups setups) {
    for (Sheet sheet : setups.eachWorkerCount(plan)) {
      for (SpawnPolicy spawn : SpawnPolicy.values()) {
        Case fib = Case.of(FIB, 32, 1).with(spawn, StealPolicy.RANDOM);
        eachQueue(sheet, setups, row(Names.of(spawn) + " fib(32), no cut-off", fib, FORK_JOIN));
      }
      // With two workers a thief has no choice to make.
      stealPolicies(plan, Math.max(sheet.workers(), 4));
    }
    List<QueueStrategy> queues = setups.queuesOr(QueueStrategy.values());
    Plot bare = plan.plot(BARE_TASKS + " tasks through a bare queue", "operations", TIME, BARS);
    for (Workload operations : List.of(PUSH_POP, PUSH_STEAL)) {
      Case tasks = Case.of(operations, BARE_TASKS);
      queues.forEach(queue -> bare.add(Names.of(queue), operations, tasks.on(1, queue)));
      if (queues.containsAll(List.of(LOCK_FREE, LOCKING))) {
        plan.ratio(operations + ", lock-free vs locking", tasks, tasks.on(1, LOCKING));
      }
    }
  }

  private static void stealPolicies(BenchmarkPlan plan, int workers) {
    String title = "UTS T3, " + Setups.workers(workers);
    Case random = Case.of(UTS, "T3").on(workers, LOCK_FREE);
    for (StealPolicy policy : StealPolicy.values()) {
      Case uts = random.with(SpawnPolicy.ADAPTIVE, policy);
      plan.plot(title, "steal policy", TIME, BARS).add("Cleave", Names.of(policy), uts);
      if (policy != StealPolicy.RANDOM) {
        plan.ratio(title + ", " + Names.of(policy) + " vs random", uts, random);
      }
    }
  }

  static void overhead(Sheet sheet) {
    alone(sheet, "a tiny job", Case.of(TINY, 5));
    if (sheet.workers() > 1) {
      alone(sheet, "waking a sleeping pool", Case.of(WAKE_UP, 2));
    }
    alone(sheet, "the first job in a cold JVM", Case.of(COLD_START, 5));
    Plot plot = sheet.timePlot("fib(15) from many callers at once", "callers", LINES);
    for (int callers : new int[] {1, 4, 64}) {
      Case ours = Case.of(TINY, 15).from(callers);
      sheet.add(row("fib(15), " + callers + " calling", ours, FORK_JOIN), plot, callers);
    }
  }

  private static void alone(Sheet sheet, String name, Case ours) {
    sheet.add(row(name, ours, FORK_JOIN), sheet.timePlot(name, "workload", BARS), ours.workload());
  }

  static void loops(Sheet sheet) {
    for (Workload loop : List.of(FOR_EACH, REDUCE)) {
      Plot plot = sheet.timePlot(loop.toString(), "elements", LINES);
      for (int size = 100; size <= 100_000_000; size *= size < 1_000_000 ? 10 : 100) {
        sheet.add(row(loop + " " + size, Case.of(loop, size).as("auto"), JDK_PARALLEL), plot, size);
      }
    }
  }

  static void sorts(Sheet sheet) {
    Plot plot = sheet.timePlot("Ten million ints", "input", BARS);
    for (Input input : Input.values()) {
      Case ours = Case.of(SORT_INTS, 10_000_000).as(input);
      sheet.add(row("ten million ints, " + input, ours, JDK_PARALLEL), plot, input);
    }
    sheet.add(
        row("a million objects", Case.of(SORT_OBJECTS, 1_000_000).as(Input.RANDOM), JDK_PARALLEL));
  }

  static void emptyLoop(Sheet sheet) {
    Plot plot = sheet.timePlot("A loop of one trivial index a worker", "schedule", BARS);
    Case loop = sheet.place(Case.of(FOR_EACH, sheet.workers()));
    for (String schedule : SCHEDULES) {
      String name = "an empty loop, " + schedule + sheet.suffix() + " vs " + JDK_PARALLEL.label();
      sheet.plan().ratio(name, loop.as(schedule), loop.as("auto").by(JDK_PARALLEL));
      plot.add("time", schedule, loop.as(schedule));
    }
  }

  /** Adds one of EPCC's loops under every schedule. */
  static void schedules(BenchmarkPlan plan, Setups setups, Workload loop) {
    plan.beginSuite(loop.toString());
    Case serial = Case.of(loop, 1).as("auto").by(SERIAL);
    Plot plot = plan.plot(loop + " by schedule", "schedule", SPEED_UP, BARS);
    for (int workers : setups.workersOr(List.of(1, setups.cores(), 2 * setups.cores()))) {
      Case auto = Case.of(loop, 1).on(workers, setups.queuesOr(LOCK_FREE).get(0)).as("auto");
      String name = loop + ", " + Setups.workers(workers) + ", auto";
      plan.ratio(name + " vs serial", auto, serial);
      for (String schedule : Iterables.concat(SCHEDULES, List.of(Loops.LONGEST_FIRST))) {
        plot.add(Setups.workers(workers), schedule, auto.as(schedule), serial);
        if (workers > 1 && !schedule.equals("auto")) {
          plan.ratio(name + " vs " + schedule, auto, auto.as(schedule));
        }
      }
    }
  }

  /** Adds UTS on executor processes of one core each, on this machine. */
  static void spark(BenchmarkPlan plan) {
    Plot plot = plan.plot("UTS on Spark", "tree", TIME, BARS);
    for (String tree : List.of("T1L", "T3L")) {
      Case local = Case.of(UTS, tree).on(2, LOCK_FREE);
      Case two = local.by(Peer.SPARK);
      Case one = two.on(1, LOCK_FREE);
      plan.ratio("UTS " + tree + ", two executors vs one", two, one);
      plan.ratio("UTS " + tree + ", two executors vs two local workers", two, local);
      plot.add("one executor", tree, one)
          .add("two executors", tree, two)
          .add("two local workers", tree, local);
    }
    Case tiny = Case.of(FIB, 12, 1).on(2, LOCK_FREE);
    plan.ratio("one round, for fib(12), vs two local workers", tiny.by(Peer.SPARK), tiny);
  }
}
