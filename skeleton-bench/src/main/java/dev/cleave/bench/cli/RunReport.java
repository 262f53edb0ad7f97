package dev.cleave.bench.cli;

import dev.cleave.PoolConfig;
import dev.cleave.RunStats;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.report.TextTable;
import dev.cleave.bench.report.Units;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code run} prints. Its components are the format of {@code --json}. */
record RunReport(
    int formatVersion,
    String sample,
    String argument,
    Object result,
    long elapsedNanos,
    int workers,
    String queue,
    String spawn,
    String stealing,
    @Nullable Integer threshold,
    long leaves,
    long divides,
    long tasks,
    long steals,
    List<String> warnings) {

  private static final int FORMAT_VERSION = 1;

  static RunReport of(
      String sample,
      String argument,
      @Nullable Integer threshold,
      PoolConfig config,
      Object result,
      RunStats stats,
      List<String> warnings) {
    return new RunReport(
        FORMAT_VERSION,
        sample,
        argument,
        result,
        stats.elapsed().toNanos(),
        config.workers(),
        Names.of(config.queue()),
        Names.of(config.spawn()),
        Names.of(config.stealing()),
        threshold,
        stats.leaves(),
        stats.divides(),
        stats.tasks(),
        stats.steals(),
        warnings);
  }

  String text() {
    TextTable table = new TextTable("ll");
    table.row("result", result.toString());
    table.row("time", Units.time((double) elapsedNanos));
    table.row(
        "config",
        String.format(
                "workers %s, queue %s, spawn %s, stealing %s", workers, queue, spawn, stealing)
            + (threshold == null ? "" : ", threshold " + threshold));
    table.row("tree", leaves + " leaves, " + divides + " divides");
    table.row("tasks", Long.toString(tasks));
    table.row("steals", Long.toString(steals));
    return table.toString();
  }
}
