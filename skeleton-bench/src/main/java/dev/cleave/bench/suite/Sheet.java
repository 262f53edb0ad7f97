package dev.cleave.bench.suite;

import static dev.cleave.bench.lab.BenchmarkPlan.Measure.TIME;
import static dev.cleave.bench.workload.Peer.SERIAL;

import dev.cleave.QueueStrategy;
import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.lab.BenchmarkPlan.Plot;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import java.util.List;

/**
 * Enters rows into a plan, for one pool.
 *
 * @param suffix the words that tell this pool's rows from another's
 */
record Sheet(BenchmarkPlan plan, int workers, QueueStrategy queue, String suffix) {
  /**
   * A case of Cleave's on no pool in particular, and the peers to set beside it. {@code compare}
   * matches the runs of two releases by their rows' names, so a name stays as it is.
   */
  record Row(String name, Case ours, List<Peer> peers) {
    static Row row(String name, Case ours, Peer... peers) {
      return new Row(name, ours, List.of(peers));
    }

    Row against(Peer... others) {
      return row(name, ours, others);
    }
  }

  Case place(Case trial) {
    return trial.on(workers, queue);
  }

  void add(Row... rows) {
    add(List.of(rows));
  }

  void add(List<Row> rows) {
    for (Row row : rows) {
      row.peers().forEach(peer -> plan.against(row.name() + suffix, place(row.ours()), peer));
    }
  }

  /** Adds rows beside {@code peers}, in place of their own. */
  void add(List<Row> rows, Peer... peers) {
    rows.forEach(row -> add(row.against(peers)));
  }

  /** Adds each row on one worker beside serial code, which shows what Cleave itself costs. */
  void addOnOneWorker(List<Row> rows) {
    for (Row row : rows) {
      plan.against(
          row.name() + " on one worker" + Setups.suffix(queue), row.ours().on(1, queue), SERIAL);
    }
  }

  /** Adds a row's ratios, and its times as points of {@code plot}. */
  void add(Row row, Plot plot, Object x) {
    add(row);
    Case ours = place(row.ours());
    plot.add(Peer.CLEAVE.label(), x, ours);
    row.peers().forEach(peer -> plot.add(peer.label(), x, ours.by(peer)));
  }

  Plot timePlot(String title, String xLabel, BenchmarkPlan.Style style) {
    return plan.plot(title + suffix, xLabel, TIME, style);
  }
}
