package dev.cleave.bench.cli;

import dev.cleave.bench.lab.ResultsFile;
import dev.cleave.bench.report.RatioTables;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "compare", description = "Shows which ratios moved by more than their noise.")
final class CompareCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "OLD.json")
  private Path before = Path.of("");

  @Parameters(index = "1", paramLabel = "NEW.json")
  private Path after = Path.of("");

  @Override
  public void run() {
    spec.commandLine()
        .getOut()
        .print(RatioTables.moved(ResultsFile.read(before), ResultsFile.read(after)));
  }
}
