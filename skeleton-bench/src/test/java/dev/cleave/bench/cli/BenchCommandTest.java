package dev.cleave.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.bench.lab.Estimate;
import dev.cleave.bench.lab.Machine;
import dev.cleave.bench.lab.Results;
import dev.cleave.bench.lab.ResultsFile;
import dev.cleave.bench.report.HtmlPage;
import dev.cleave.bench.report.RatioTables;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Form;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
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

    for (Workload sample : List.of(Workload.FIB, Workload.MERGESORT, Workload.QUICKSORT)) {
      List<Case> own =
          cases.stream().filter(c -> c.workload() == sample && c.threshold() != Case.AUTO).toList();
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
        .anyMatch(c -> c.form() == Form.RECURSION)
        .anyMatch(c -> c.form() == Form.FORK)
        .anyMatch(c -> c.threshold() == Case.AUTO && c.peer() == Peer.CLEAVE)
        .anyMatch(c -> c.workload() == Workload.FIRST_QUEENS)
        .hasSize(25);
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
  void aWorkloadThatIsNoSampleCannotBeNamed() {
    Reply.of("bench", "push-pop").assertRefused("suite or sample: push-pop");
    Reply.of("run", "push-pop").assertRefused("sample: push-pop");
  }

  @Test
  void aRatioWithTooMuchNoiseIsShownNowhere(@TempDir Path folder) throws Exception {
    Results results =
        new Results(
            1,
            new Machine("jdk", "cpu", 2, "os", "commit", "date"),
            true,
            List.of(
                new Results.Ratio(
                    "suite", "clear vs serial", new Estimate(2.25, 0.49), 1, 2, false),
                new Results.Ratio("suite", "wild vs serial", new Estimate(0.36, 0.5), 1, 2, false)),
            List.of(),
            List.of());
    HtmlPage.write(folder.resolve("report.html"), "title", "bench.js", results);

    assertShowsOnlyTheClearRatio(RatioTables.of(results));
    assertShowsOnlyTheClearRatio(RatioTables.markdown(results));
    assertShowsOnlyTheClearRatio(Browser.render(folder.resolve("report.html")));
  }

  private static void assertShowsOnlyTheClearRatio(String shown) {
    assertThat(shown)
        .contains("2.25", "49%")
        .containsOnlyOnce("too noisy to tell")
        .doesNotContain("0.36", "50%", "behind\"");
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
        .containsPattern("locking vs ForkJoinPool .* ([0-9.]+x .* (ahead|level|behind)|too noisy)");
    Results results = ResultsFile.read(out);
    assertThat(results.complete()).isTrue();
    assertThat(RatioTables.markdown(results))
        .contains(
            "## sum", "| Workload | Time | vs ForkJoinPool | vs serial |\n|---|---|---|---|\n");
    assertThat(Files.readString(out.resolve("results.json"))).contains("\"workload\": \"sum\"");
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
