package dev.cleave.bench.cli;

import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.io.IntegerLines;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Contest;
import dev.cleave.bench.workload.Workload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The arguments that choose a sample and its input. */
final class SampleOptions {
  static final String STANDARD_STREAM = "-";

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Parameters(index = "0", arity = "0..1", paramLabel = "SAMPLE", description = "see cleave list")
  private @Nullable String name;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "SIZE|PATH",
      description = "default: see cleave list")
  private @Nullable String size;

  @Option(
      names = "--input",
      paramLabel = "FILE",
      description = "for the sorts: one integer a line, or - for standard input")
  private @Nullable String input;

  Workload sample() {
    List<Workload> samples = Workload.samples();
    String fault = name == null ? "a sample is missing" : "sample: " + name;
    return Optional.ofNullable(name)
        .flatMap(text -> Names.find(Workload.class, text))
        .filter(samples::contains)
        .orElseThrow(() -> new BadInputException(fault + expecting(samples)));
  }

  /** Returns the sample, which must be a skeleton. */
  Workload skeleton() {
    Workload sample = sample();
    if (sample.kind() != Workload.Kind.SKELETON) {
      throw new BadInputException(
          name
              + " "
              + whatItIs(sample)
              + ", and this needs a skeleton"
              + expecting(Workload.of(Workload.Kind.SKELETON)));
    }
    return sample;
  }

  /** Returns the words for a sample that is no skeleton. */
  static String whatItIs(Workload sample) {
    return sample.kind() == Workload.Kind.LOOP ? "is a loop" : "uses Fork";
  }

  private static String expecting(List<Workload> samples) {
    return " (expected one of " + Names.all(samples) + ")";
  }

  /** Returns the size, path or input file. */
  String argument() {
    return input != null ? input : size != null ? size : sample().usualSize();
  }

  /** Returns the case of a sample that makes its own input. */
  Case trial(int threshold) {
    if (input != null) {
      checkIsSort("--input");
    }
    return Case.of(sample(), argument(), threshold);
  }

  /** Reads or makes the sample's input. */
  Contest<?> load(int threshold) {
    Case trial = trial(threshold);
    if (input == null) {
      return trial.load();
    }
    if (size != null) {
      throw new BadInputException("give a size or --input, not both");
    }
    return sample().sorting(read(input), threshold);
  }

  void checkIsSort(String option) {
    if (!sample().isSort()) {
      throw new BadInputException(option + " is for mergesort and quicksort, not " + name);
    }
  }

  private int[] read(String file) {
    boolean standard = file.equals(STANDARD_STREAM);
    String label = standard ? "standard input" : file;
    try (InputStream in = standard ? System.in : Files.newInputStream(Path.of(file))) {
      return IntegerLines.read(in, label, notice -> Notices.print(spec.commandLine(), notice));
    } catch (IOException e) {
      throw BadInputException.cannot("read", label, e);
    }
  }
}
