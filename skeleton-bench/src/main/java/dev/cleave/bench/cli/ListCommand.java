package dev.cleave.bench.cli;

import dev.cleave.bench.report.TextTable;
import dev.cleave.bench.suite.Suite;
import dev.cleave.bench.workload.Workload;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "list", description = "Lists the samples and the benchmark suites.")
final class ListCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    TextTable table = new TextTable("llrr");
    table.row("SAMPLE", "", "SIZE", "THRESHOLD");
    for (Workload sample : Workload.samples()) {
      String threshold = sample.thresholds().isPresent() ? ThresholdOption.AUTO : "none";
      table.row(sample.toString(), sample.summary(), sample.usualSize(), threshold);
    }
    table.row();
    table.row("SUITE");
    for (Suite suite : Suite.values()) {
      table.row(suite.toString(), suite.summary());
    }
    spec.commandLine().getOut().print(table);
  }
}
