package dev.cleave.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.bench.lab.Case;
import dev.cleave.bench.lab.Peer;
import dev.cleave.bench.lab.Results;
import dev.cleave.bench.lab.ResultsFile;
import dev.cleave.bench.report.RatioTables;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class BenchCommandTest {
  private static List<Case> cases(String... args) {
    CommandLine.ParseResult parsed = Main.commandLine().parseArgs(args);
    return ((BenchCommand) parsed.subcommand().commandSpec().userObject()).plan(2).cases();
  }

  @Test
  void quickCoversThreeSamplesOnEachQueueBesideForkJoin() {
    List<Case> cases = cases("bench", "--quick");

    for (String sample : List.of("fib", "mergesort", "quicksort")) {
      List<Case> own = cases.stream().filter(c -> c.workload().equals(sample)).toList();
      assertThat(own)
          .filteredOn(c -> c.peer() == Peer.CLEAVE && c.variant().isEmpty())
          .filteredOn(c -> c.spawn() == SpawnPolicy.ADAPTIVE)
          .extracting(Case::queue)
          .containsExactly(QueueStrategy.values());
      assertThat(own)
          .filteredOn(c -> c.peer() == Peer.FORK_JOIN)
          .extracting(Case::workers)
          .containsExactly(2);
    }
    assertThat(cases)
        .filteredOn(c -> c.spawn() == SpawnPolicy.EAGER)
        .extracting(Case::queue)
        .containsExactly(QueueStrategy.values());
    assertThat(cases)
        .anyMatch(c -> c.variant().equals(Case.RECURSION))
        .anyMatch(c -> c.workload().equals("first-queens"))
        .hasSize(21);
  }

  @Test
  void aRegionCostsEachWorkerAtMostFiveParks() {
    Reply scaling = Reply.of("bench", "scaling", "--workers", 64);

    assertThat(scaling.out()).contains("steal attempts", "fib", "uts", "loop", "sort");
    String region =
        scaling.out().lines().filter(row -> row.startsWith("region")).findAny().orElseThrow();
    assertThat(Integer.parseInt(region.split(" +", -1)[2])).as(region).isBetween(1, 5 * 64);
  }

  @Test
  void workersAndQueuesNarrowASuite() {
    List<Case> ours =
        cases("bench", "classic", "grain", "--workers", "3,5", "--queue", "shared").stream()
            .filter(c -> c.peer() == Peer.CLEAVE)
            .toList();

    assertThat(ours).extracting(Case::workers).containsOnly(3, 5);
    assertThat(ours).extracting(Case::queue).containsOnly(QueueStrategy.SHARED);
  }

  @Test
  void refusesToRunBesideAnotherRun(@TempDir Path folder) {
    Path out = folder.resolve("second");

    SoleRun.of(() -> Reply.of("bench", "--quick", "--out", out))
        .assertRefused("another cleave bench is running");
    assertThat(out).doesNotExist();
  }

  @Test
  void measuresWithJmhAndWritesResultsAndAReport(@TempDir Path out) throws Exception {
    Reply bench =
        Reply.of("bench", "sum", "--quick", "--queue", "locking", "--workers", 1, "--out", out);

    assertThat(bench.err()).containsPattern("\\[3/3, about \\d+:\\d\\d left]");
    assertThat(bench.out())
        .containsPattern("locking vs ForkJoinPool .* [0-9.]+x .* (ahead|level|behind)");
    Results results = ResultsFile.read(out);
    assertThat(results.complete()).isTrue();
    assertThat(RatioTables.markdown(results))
        .contains(
            "## sum", "| Workload | Time | vs ForkJoinPool | vs serial |\n|---|---|---|---|\n");
    assertThat(results.machine().jdk()).contains(Runtime.version().toString());
    assertThat(results.measurements())
        .hasSize(3)
        .allMatch(m -> m.readings().size() > 1 && m.nanos().value() > 0);
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("echarts", "locking vs serial")
        .doesNotContain("<script src", "<link");
    assertThat(Browser.render(out.resolve("report.html")))
        .contains("<svg", "queue or peer", "time (", "locking vs serial");
  }
}
