package dev.cleave.bench.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Resources;
import dev.cleave.QueueStrategy;
import dev.cleave.bench.lab.ResultsFile;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Workload;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
  @TempDir Path folder;
  private String stored;
  private Path before;

  /** The fixture is a file of format version 1, which every release must open. Never edit it. */
  @BeforeEach
  void copyFixture() throws IOException {
    stored = Resources.toString(Resources.getResource("results-v1.json"), StandardCharsets.UTF_8);
    before = Files.writeString(folder.resolve("old.json"), stored);
  }

  private Reply compareWith(String text) throws IOException {
    return Reply.of("compare", before, Files.writeString(folder.resolve("new.json"), text, UTF_16));
  }

  @Test
  void showsOnlyWhatMovedByMoreThanItsNoise() throws IOException {
    String changed =
        stored
            .replace("\"value\": 5.0", "\"value\": 4.0")
            .replace("\"value\": 2.0", "\"value\": 1.6");

    assertThat(compareWith(changed).out())
        .containsPattern("steady vs ForkJoinPool +5.00x \\+-2% +4.00x \\+-2% +-20% +worse")
        .doesNotContain("noisy")
        .contains("1 of 2 ratios moved");
  }

  @Test
  void aRatioThatIsTooNoisyHasNeitherMovedNorStayed() throws IOException {
    String wild =
        stored.replace("\"value\": 2.0, \"noise\": 0.3", "\"value\": 0.1, \"noise\": 1.13");

    assertThat(compareWith(wild).out())
        .contains("0 of 2 ratios moved", "level, within their noise: 1", "too noisy to tell: 1")
        .doesNotContain("113");
  }

  @Test
  void aStoredCaseIsReadWhole() {
    assertThat(ResultsFile.read(before).measurements().get(0).trial())
        .isEqualTo(Case.of(Workload.FIB, 36, 1).on(2, QueueStrategy.LOCK_FREE));
  }

  @Test
  void countsRatiosThatOnlyOneRunHas() throws IOException {
    assertThat(compareWith(stored.replace("noisy", "renamed")).out())
        .contains("0 of 1 ratios moved", "1 only in the old run, 1 only in the new");
  }

  @Test
  void refusesOtherFiles() throws IOException {
    compareWith(stored.replace("\"formatVersion\": 1", "\"formatVersion\": 2"))
        .assertRefused("format version 2");
    for (String text :
        new String[] {"", "[]", "{}", "{\"formatVersion\": 1}", stored.substring(0, 300)}) {
      compareWith(text).assertRefused("is not a whole results.json");
    }
  }
}
