package dev.cleave.bench.suite;

import static dev.cleave.QueueStrategy.LOCKING;
import static dev.cleave.QueueStrategy.LOCK_FREE;
import static dev.cleave.bench.suite.Sheet.Row.row;
import static dev.cleave.bench.workload.Case.AUTO;
import static dev.cleave.bench.workload.Form.RECURSION;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.JDK_PARALLEL;
import static dev.cleave.bench.workload.Peer.SERIAL;
import static dev.cleave.bench.workload.Peer.SURPLUS_FORK_JOIN;
import static dev.cleave.bench.workload.Peer.TUNED_FORK_JOIN;
import static dev.cleave.bench.workload.Workload.CLIQUE;
import static dev.cleave.bench.workload.Workload.COLD_START;
import static dev.cleave.bench.workload.Workload.COSTLY_KEYS;
import static dev.cleave.bench.workload.Workload.EDIT_DISTANCE;
import static dev.cleave.bench.workload.Workload.FARM;
import static dev.cleave.bench.workload.Workload.FIB;
import static dev.cleave.bench.workload.Workload.FILTER;
import static dev.cleave.bench.workload.Workload.FILTER_HASH_SET;
import static dev.cleave.bench.workload.Workload.FILTER_TREE_VALUES;
import static dev.cleave.bench.workload.Workload.FIRST_QUEENS;
import static dev.cleave.bench.workload.Workload.GROUPING_BY;
import static dev.cleave.bench.workload.Workload.GROUP_LINES;
import static dev.cleave.bench.workload.Workload.INTEGRATE;
import static dev.cleave.bench.workload.Workload.KNAPSACK;
import static dev.cleave.bench.workload.Workload.MAP;
import static dev.cleave.bench.workload.Workload.MERGESORT;
import static dev.cleave.bench.workload.Workload.PARTITIONS;
import static dev.cleave.bench.workload.Workload.QUEENS;
import static dev.cleave.bench.workload.Workload.QUICKSORT;
import static dev.cleave.bench.workload.Workload.REGION;
import static dev.cleave.bench.workload.Workload.SLEEPING_TREE;
import static dev.cleave.bench.workload.Workload.SLOW_CLUSTER;
import static dev.cleave.bench.workload.Workload.SLOW_LEAVES;
import static dev.cleave.bench.workload.Workload.SLOW_LEAVES_AFTER_TINY;
import static dev.cleave.bench.workload.Workload.SORT_INTS;
import static dev.cleave.bench.workload.Workload.SPAWN;
import static dev.cleave.bench.workload.Workload.SUDOKU;
import static dev.cleave.bench.workload.Workload.SUM;
import static dev.cleave.bench.workload.Workload.SUPPLY_ASYNC;
import static dev.cleave.bench.workload.Workload.TINY;
import static dev.cleave.bench.workload.Workload.TREE_SUM;
import static dev.cleave.bench.workload.Workload.UTS;
import static dev.cleave.bench.workload.Workload.WAITING_LEAVES;

import dev.cleave.QueueStrategy;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.suite.Sheet.Row;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Form;
import dev.cleave.bench.workload.LibrarySorts.Input;
import java.util.List;

/** The suites that are selections of rows, and the rows that several of them share. */
final class Selections {
  /** Every side has the same serial method at its leaves. */
  private static final List<Row> LEARNT =
      List.of(
          row("fib(42)", Case.of(FIB, 42, AUTO)),
          row("14 queens", Case.of(QUEENS, 14, AUTO).as(RECURSION)),
          row("sum of 2^26", Case.of(SUM, 1 << 26, AUTO).as(RECURSION)),
          row("mergesort of ten million", Case.of(MERGESORT, 10_000_000, AUTO)),
          row("quicksort of ten million", Case.of(QUICKSORT, 10_000_000, AUTO).as(RECURSION)),
          row("partitions of 80", Case.of(PARTITIONS, 80, AUTO)));

  /** Jobs of about a millisecond, of which learning is a good part. */
  private static final List<Row> LEARNT_BRIEFLY =
      List.of(
          row("fib(28)", Case.of(FIB, 28, AUTO)),
          row("11 queens", Case.of(QUEENS, 11, AUTO).as(RECURSION)),
          row("sum of 2^22", Case.of(SUM, 1 << 22, AUTO).as(RECURSION)),
          row("mergesort of 30,000", Case.of(MERGESORT, 30_000, AUTO)),
          row("partitions of 42", Case.of(PARTITIONS, 42, AUTO)));

  private static final List<Row> FORKING =
      List.of(
          row("fib(42)", Case.of(FIB, 42, AUTO).as(Form.FORK)),
          row("14 queens", Case.of(QUEENS, 14, AUTO).as(Form.FORK)),
          row("UTS T3", Case.of(UTS, "T3").as(Form.FORK)),
          row("linked tree", Case.of(TREE_SUM, 4_000_000).as(Form.FORK)));

  /** Folds that divide all the way down to nodes of a few nanoseconds. */
  private static final List<Row> TINY_NODES =
      List.of(
          row("fib(36)", Case.of(FIB, 36, 1).as(RECURSION)),
          row("sum of 2^23", Case.of(SUM, 1 << 23, 1).as(RECURSION)),
          row("13 queens", Case.of(QUEENS, 13).as(RECURSION)),
          row("quadrature", Case.of(INTEGRATE, 200).as(RECURSION)));

  private static final List<Row> SEARCHES =
      List.of(
          row("clique random200-80", Case.of(CLIQUE, "random200-80"), SERIAL, FORK_JOIN),
          row("knapsack 170", Case.of(KNAPSACK, 170), SERIAL, FORK_JOIN),
          row("sudoku loose", Case.of(SUDOKU, "loose"), SERIAL, FORK_JOIN),
          row("first of 30 queens", Case.of(FIRST_QUEENS, 30), SERIAL));

  private static final List<Row> MEMOISED =
      List.of(
          row("memoised keys of 10 us", Case.of(COSTLY_KEYS, 100), SERIAL),
          row("edit distance of 500", Case.of(EDIT_DISTANCE, 500), SERIAL));

  private static final List<Row> APPLICATION =
      List.of(
          row("map a million", Case.of(MAP, 1_000_000), JDK_PARALLEL),
          row("map a hundred", Case.of(MAP, 100), JDK_PARALLEL),
          row("filter a million", Case.of(FILTER, 1_000_000), JDK_PARALLEL),
          row("group a million", Case.of(GROUPING_BY, 1_000_000), JDK_PARALLEL),
          row("filter a HashSet", Case.of(FILTER_HASH_SET, 1_000_000), JDK_PARALLEL),
          row("filter a TreeMap's values", Case.of(FILTER_TREE_VALUES, 1_000_000), JDK_PARALLEL),
          row("group a file's lines", Case.of(GROUP_LINES, 1_000_000), JDK_PARALLEL),
          row("100,000 supplyAsync", Case.of(SUPPLY_ASYNC, 100_000), FORK_JOIN),
          row("200 leaves that wait 10 ms", Case.of(WAITING_LEAVES, 200), FORK_JOIN),
          row("a farm of cheap items", Case.of(FARM, 100_000), SERIAL));

  private static final Row SPAWNING =
      row("fib(32) by spawn and sync", Case.of(SPAWN, 32), FORK_JOIN);

  private static final int MANY_WORKERS = 64;

  private Selections() {}

  static void headline(Sheet sheet) {
    Case fib = Case.of(FIB, 36, 1);
    List<Row> sorts =
        List.of(
            row("mergesort of a million", Case.of(MERGESORT, 1_000_000, 2000), SERIAL, FORK_JOIN),
            row("quicksort of a million", Case.of(QUICKSORT, 1_000_000, 2000), SERIAL, FORK_JOIN));
    sheet.add(
        row("fib(36), no cut-off", fib, FORK_JOIN),
        row("eager fib(36)", fib.eager(), FORK_JOIN),
        row("sum of 2^23, no cut-off", Case.of(SUM, 1 << 23, 1), FORK_JOIN),
        row("12 queens, no cut-off", Case.of(QUEENS, 12), FORK_JOIN),
        row("fib(39), base at 10", Case.of(FIB, 39, 10), SERIAL, FORK_JOIN),
        row("2 slow leaves", Case.of(SLOW_LEAVES, 2), SERIAL),
        row("2 slow leaves after tiny jobs", Case.of(SLOW_LEAVES_AFTER_TINY, 2), SERIAL),
        row("8 slow leaves", Case.of(SLOW_LEAVES, 8), SERIAL),
        row("8 slow leaves after tiny jobs", Case.of(SLOW_LEAVES_AFTER_TINY, 8), SERIAL),
        row("cheap leaves, then 32 slow", Case.of(SLOW_CLUSTER, 32), SERIAL),
        row("fib(5) back to back", Case.of(TINY, 5), FORK_JOIN),
        row("UTS T1", Case.of(UTS, "T1"), SERIAL, FORK_JOIN),
        row("UTS T3", Case.of(UTS, "T3"), SERIAL, FORK_JOIN));
    sheet.add(sorts);
    sheet.addOnOneWorker(sorts);
    if (sheet.queue() == LOCK_FREE) {
      String name = "eager fib(36)" + sheet.suffix() + ", lock-free vs locking";
      sheet.plan().ratio(name, sheet.place(fib.eager()), fib.eager().on(sheet.workers(), LOCKING));
    }
  }

  static void learnt(Sheet sheet) {
    sheet.add(LEARNT, SERIAL, SURPLUS_FORK_JOIN, TUNED_FORK_JOIN);
    sheet.addOnOneWorker(LEARNT);
    sheet.add(LEARNT_BRIEFLY, SERIAL);
  }

  static void fork(Sheet sheet) {
    sheet.add(FORKING, SERIAL, SURPLUS_FORK_JOIN);
    sheet.addOnOneWorker(FORKING);
    Case tree = Case.of(SLEEPING_TREE, 10).on(MANY_WORKERS, sheet.queue());
    String name =
        "1,024 sleeping leaves on "
            + MANY_WORKERS
            + " workers"
            + Setups.suffix(sheet.queue())
            + ", ";
    for (Form form : List.of(Form.FORK, Form.INVOKE, Form.SCOPE)) {
      sheet.plan().against(name + form, tree.as(form), SERIAL);
    }
    sheet.plan().against(name + "ForkJoinPool", tree.by(FORK_JOIN), SERIAL);
  }

  static void recursion(Sheet sheet) {
    addFolds(sheet, TINY_NODES);
    addFolds(
        sheet,
        List.of(
            row("linked tree", Case.of(TREE_SUM, 4_000_000).as(RECURSION)),
            row("UTS T1", Case.of(UTS, "T1").as(RECURSION)),
            row("UTS T3", Case.of(UTS, "T3").as(RECURSION))));

    Row sort =
        row(
            "mergesort",
            Case.of(MERGESORT, 1_000_000, 2000).as(RECURSION),
            SERIAL,
            TUNED_FORK_JOIN);
    addBesideLambdas(sheet, sort);
    // As in the rows above, this peer has no cut-off.
    Case peer = sheet.place(Case.of(MERGESORT, 1_000_000, 1)).by(FORK_JOIN);
    sheet
        .plan()
        .ratio(
            "mergesort" + sheet.suffix() + " vs " + FORK_JOIN.label(),
            sheet.place(sort.ours()),
            peer);

    // Of other sizes than above, so that each is timed by turns with a serial run of its own.
    sheet.addOnOneWorker(
        List.of(
            row("fib 35", Case.of(FIB, 35, 1).as(RECURSION)),
            row("queens 12", Case.of(QUEENS, 12).as(RECURSION))));
  }

  private static void addFolds(Sheet sheet, List<Row> rows) {
    rows.forEach(
        row ->
            addBesideLambdas(
                sheet, row.against(SERIAL, SURPLUS_FORK_JOIN, TUNED_FORK_JOIN, FORK_JOIN)));
  }

  private static void addBesideLambdas(Sheet sheet, Row row) {
    sheet.add(row);
    Case ours = sheet.place(row.ours());
    sheet.plan().ratio(row.name() + sheet.suffix() + " vs four lambdas", ours, ours.as(Form.PLAIN));
  }

  static void search(Sheet sheet) {
    sheet.add(SEARCHES);
    sheet.addOnOneWorker(SEARCHES);
    sheet.add(MEMOISED);
  }

  static void application(Sheet sheet) {
    sheet.add(APPLICATION);
  }

  static void tasks(Sheet sheet) {
    sheet.add(
        SPAWNING,
        row("an empty region", Case.of(REGION, 0), JDK_PARALLEL),
        row("a region of 1,000 barriers", Case.of(REGION, 1000), JDK_PARALLEL));
    Sweeps.emptyLoop(sheet);
  }

  /** Adds the tables of docs/performance.md, each as a suite under its heading there. */
  static void manual(Sheet sheet) {
    BenchmarkPlan plan = sheet.plan();
    plan.beginSuite("A learnt threshold");
    sheet.add(LEARNT, SERIAL, SURPLUS_FORK_JOIN, TUNED_FORK_JOIN);
    sheet.add(LEARNT_BRIEFLY.subList(0, 2), SERIAL);
    plan.beginSuite("Fork");
    sheet.add(FORKING, SERIAL, SURPLUS_FORK_JOIN, TUNED_FORK_JOIN);
    plan.beginSuite("Recursion");
    addFolds(sheet, TINY_NODES);
    plan.beginSuite("Search and memoising");
    sheet.add(SEARCHES);
    sheet.add(MEMOISED);
    plan.beginSuite("In an application");
    sheet.add(APPLICATION);
    sheet.add(
        row("sort ten million ints", Case.of(SORT_INTS, 10_000_000).as(Input.RANDOM), JDK_PARALLEL),
        SPAWNING,
        row("fib(5), back to back", Case.of(TINY, 5), FORK_JOIN),
        row("the first job in a JVM", Case.of(COLD_START, 5), FORK_JOIN));
    plan.beginSuite("Queues");
    for (QueueStrategy queue : QueueStrategy.values()) {
      Case fib = Case.of(FIB, 30, 1).eager().on(sheet.workers(), queue);
      plan.against("eager fib(30), " + Names.of(queue) + sheet.suffix(), fib, FORK_JOIN);
    }
  }
}
