package dev.cleave.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import dev.cleave.bench.workload.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunCommandTest {
  @Test
  void printsResultTimeConfigurationAndCounts() {
    Reply run =
        Reply.of(
            "run",
            "fib",
            20,
            "--workers",
            1,
            "--queue",
            "Locking",
            "--spawn",
            "eager",
            "--stealing",
            "MOST_LOADED",
            "--threshold",
            1);

    assertThat(run.out())
        .startsWith("result  6765\n")
        .containsPattern("time +[0-9.]+ [mu]?s")
        .contains(
            "workers 1, queue locking, spawn eager, stealing most-loaded, threshold 1",
            "tasks   21891",
            "steals  0");
  }

  @Test
  void countsOneOfAThingInTheSingular() {
    assertThat(Reply.of("run", "fib", 1).out()).contains("tree    1 base case, 0 divides\n");
    assertThat(Reply.of("run", "fib", 11, "--threshold", 10).out())
        .contains("tree    2 base cases, 1 divide\n");
  }

  @Test
  void printsJson() {
    JsonObject json = Reply.of("run", "queens", 8, "--workers", 3, "--json").json();

    assertThat(json.get("formatVersion").getAsInt()).isEqualTo(1);
    assertThat(json.get("result").getAsLong()).isEqualTo(92);
    assertThat(json.get("workers").getAsInt()).isEqualTo(3);
    assertThat(json.keySet()).contains("elapsedNanos", "queue", "tasks", "steals");
  }

  @Test
  void printsTheSizeThatWasLearnt() {
    assertThat(Reply.of("run", "fib", 30, "--threshold", " Auto").out())
        .startsWith("result  832040\n")
        .containsPattern("threshold auto\nlearnt  base took sizes up to \\d+\n");
    assertThat(Reply.of("run", "queens", 3).out()).contains("learnt  base was never called\n");
    assertThat(Reply.of("run", "fib", 30, "--threshold", 9).out()).doesNotContain("learnt");
  }

  @ParameterizedTest
  @CsvSource({
    "fib, 30",
    "sum, 100000",
    "mergesort, 20000",
    "quicksort, 20000",
    "queens, 10",
    "partitions, 40",
    "strassen, 70"
  })
  void learnsByDefaultAndGivesTheThresholdAsANumber(String sample, int size) {
    JsonObject learnt = Reply.of("run", sample, size, "--json").json();
    int threshold = learnt.get("threshold").getAsJsonPrimitive().getAsInt();
    JsonObject fixed = Reply.of("run", sample, size, "--threshold", threshold, "--json").json();

    assertThat(learnt.get("learnt").getAsBoolean()).isTrue();
    assertThat(learnt.getAsJsonPrimitive("threshold").isNumber()).isTrue();
    assertThat(fixed.keySet()).doesNotContain("learnt");
    assertThat(fixed.get("threshold").getAsInt()).isEqualTo(threshold);
    assertThat(fixed.get("result")).isEqualTo(learnt.get("result"));
  }

  @Test
  void measuresADirectory(@TempDir Path root) throws IOException {
    Files.write(root.resolve("file"), new byte[123]);
    Path link = Files.createSymbolicLink(root.resolve("link"), root);

    assertThat(Reply.of("run", "du", root).out()).startsWith("result  123\n");
    assertThat(Reply.of("run", "du", link).err()).contains("links are not followed");
  }

  @Test
  void runsALoopOnAChosenSchedule() {
    JsonObject json = Reply.of("run", "epcc2", 2, "--schedule", " Guided, 2", "--json").json();

    assertThat(json.get("result").getAsDouble() * 500)
        .isCloseTo(-25242644.603147, withinPercentage(1e-7));
    assertThat(json.get("schedule").getAsString()).isEqualTo("guided,2");
  }

  @Test
  void runsTheSamplesOfFork() {
    assertThat(Reply.of("run", "perft", 7).out())
        .startsWith("result  55092\n")
        .doesNotContain("tree");
    for (int points : new int[] {1, 2, 4, 65_536}) {
      assertThat(Reply.of("run", "fft", points, "--json").json().get("result").getAsInt())
          .isEqualTo(points / 3);
    }
    assertThat(Reply.of("run", "perft", 20, "--timeout", "10ms").err())
        .contains("no result within --timeout 10ms");
  }

  @Test
  void tracesEachStealOnALineOfItsOwn() {
    Reply run = Reply.of("run", "fib", 36, "--workers", 8, "--trace-steals", "--json");

    assertThat(run.err().lines())
        .hasSize(run.json().get("steals").getAsInt())
        .isNotEmpty()
        .allMatch(line -> line.matches("steal: worker \\d from worker \\d at depth \\d+"));
  }

  @Test
  void drawsAProgressBarAndWipesIt() {
    StringWriter screen = new StringWriter();
    try (ProgressBar bar = new ProgressBar(new PrintWriter(screen), Duration.ZERO)) {
      bar.accept(0.25);
    }

    assertThat(screen.toString()).matches("\r\\[#{10} {30}] 25%\r +\r");
  }

  @Test
  void listsEverySampleAndHelps() {
    assertThat(Reply.of("list").out())
        .contains(Workload.samples().stream().map(Workload::toString).toList());
    assertThat(Reply.of("--help").out()).contains("run", "list", "bench");
    assertThat(Reply.of("run", "--help").out()).contains("--workers", "--threshold", "--input");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          frob                           | command: frob (expected one of list, run
          run                            | a sample is missing (expected one of fib
          run fibs                       | sample: fibs (expected one of fib, sum
          run fib -5                     | size: -5 (expected 0 to 92)
          run fib ten                    | size: ten (expected 0 to 92)
          run fib 93                     | does not fit a long
          run queens 99999999999999999999| expected 0 to 27
          run mergesort 3000000000       | no array is longer
          run strassen 1000000           | the heap has
          run uts T9                     | expected one of t1, t1l, t3, t3l
          run du no/such/place           | cannot read no/such/place: no such file
          run fib --workers 0            | workers: 0 (expected 1 to 1024)
          run fib --workers two          | --workers
          run fib --queue fast           | queue: fast (expected one of lock-free, locking, shared)
          run fib --threshold 0          | threshold: 0 (expected 1 or more, or auto)
          run fib --threshold -1         | threshold: -1 (expected 1 or more, or auto)
          run fib --threshold best       | threshold: best (expected 1 to 2147483647, or auto)
          run du --threshold auto        | du has no threshold
          run du --threshold 5           | du has no threshold
          run fib --input x              | --input is for mergesort and quicksort
          run fib --output x             | --output is for mergesort and quicksort
          run fib --frob                 | --frob
          run quicksort 5 --input x      | not both
          run quicksort --input no-file  | cannot read no-file: no such file
          run quicksort --input .        | cannot read .: is a directory
          run quicksort 5 --output no/out| cannot write no/out: no such file
          run epcc1 --schedule fast      | schedule: fast (expected auto
          run fib --schedule auto        | --schedule is for epcc1 and epcc2
          run epcc1 --threshold 3        | are for skeletons
          profile epcc1                  | epcc1 is a loop
          profile perft                  | perft uses Fork
          run fft 1000                   | size: 1000 (expected a power of two, such as 512)
          run fft 0                      | size: 0 (expected a power of two, such as 1)
          run perft 21                   | size: 21 (expected 0 to 20
          run perft --threshold 3        | are for skeletons, and perft uses Fork
          run fft --schedule auto        | --schedule is for epcc1 and epcc2
          run fft --input x              | --input is for mergesort and quicksort
          run fib --engine flink         | engine: flink (expected one of local, spark)
          run mergesort --engine spark   | it sorts one array in place
          run du --master spark://host:1 | it reads this machine's files
          run fib --engine spark --queue shared | their own CLEAVE_ variables
          run fib --engine local --master x | --master is for --engine spark
          run fib --engine spark         | Spark is not on the class path
          tune uts                       | uts has no threshold
          tune fib --seconds 0           | seconds: 0.0
          bench frob                     | expected one of headline, learnt
          bench fib --workers 1,0        | workers: 0
          compare no.json no.json        | cannot read no.json
          """)
  void refusesBadInputInOneLine(String command, String message) {
    Reply.of((Object[]) command.split(" ", -1)).assertRefused(message);
  }
}
