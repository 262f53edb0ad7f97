package dev.cleave.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import dev.cleave.bench.io.GraphInput;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CliqueTest {
  /** A square with one diagonal, and a tail. It has two triangles. */
  private static final String CLEAN =
      "c a graph\np edge 5 6\ne 1 2\ne 2 3\ne 1 3\ne 3 4\ne 1 4\ne 4 5\n";

  @TempDir Path folder;

  private Reply run(String text, Charset charset) throws IOException {
    return Reply.of(
        "run", "clique", Files.writeString(folder.resolve("graph.clq"), text, charset), "--json");
  }

  // The sizes are those published for the second DIMACS challenge.
  @ParameterizedTest
  @CsvSource({
    "hamming6-4,4",
    "hamming8-4,16",
    "johnson8-4-4,14",
    "JOHNSON16-2-4,8",
    "hamming0-1,1",
    "johnson3-4-2,0",
    "random300-100,300"
  })
  void findsTheLargestCliqueOfAGeneratedGraph(String name, int size) {
    Reply reply = Reply.of("run", "clique", name, "--json");
    assertThat(reply.json().get("result").getAsInt()).isEqualTo(size);
    assertThat(reply.json().get("proven").getAsBoolean()).isTrue();
    List<BitSet> edges = GraphInput.load(name);
    List<Integer> vertices =
        reply.json().getAsJsonArray("vertices").asList().stream()
            .map(v -> v.getAsInt() - 1)
            .toList();
    assertThat(vertices)
        .hasSize(size)
        .allSatisfy(v -> assertThat(vertices.stream().filter(edges.get(v)::get)).hasSize(size - 1));
    assertThat(reply.err().lines())
        .last()
        .asString()
        .startsWith("cleave: best so far " + size + ", after ");
  }

  @Test
  void aGraphAsPeopleSaveItGivesTheCleanFilesAnswer() throws IOException {
    JsonElement clean = run(CLEAN, StandardCharsets.UTF_8).json().get("vertices");
    assertThat(clean.getAsJsonArray()).hasSize(3);
    List<String> variants =
        List.of(
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace("\n", "\r"),
            "\uFEFF" + CLEAN,
            CLEAN.replace(' ', '\t'),
            CLEAN.replace("\n", "  \n\n "),
            CLEAN.toUpperCase(Locale.ROOT),
            CLEAN.replace("p edge", "p col"),
            CLEAN.replace("e 1 2\n", "n 1 7\nn 2 0.5\ne 1 2 9\n"),
            CLEAN + "e 2 1\ne 4 5\ne 5 5\ne 3 3\nc\nc---\n",
            CLEAN.strip());
    for (String text : variants) {
      for (Charset charset :
          List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16, StandardCharsets.UTF_16LE)) {
        assertThat(run(text, charset).json().get("vertices"))
            .as("%s in %s", text, charset)
            .isEqualTo(clean);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          p edge 3 1;e 1 4          | line 2: vertex "4" (expected 1 to 3)
          p edge 3 1;e 0 1          | line 2: vertex "0"
          p edge 3 1;;e 1 x         | line 3: vertex "x"
          p edge 3 1;n 9 1          | line 2: vertex "9"
          c only;e 1 2              | line 2: the line "p edge VERTICES EDGES" is missing
          c only                    | line 2: the file ends
          p edge 3 1;e 1            | line 2: "e 1" is not a line
          p edge 3 1;1 2            | line 2: "1 2" is not a line
          p edge 3 1;clique 1 2     | line 2: "clique 1 2" is not a line
          p edge 3 1;p edge 3 1     | line 2: a second p line
          p cnf 3 1                 | line 1: "p cnf 3 1" (expected p edge
          p edge 4097 0             | line 1: the graph is too large (expected 4096
          p edge 99999999999999 0   | line 1: the graph is too large
          """)
  void aBadLineIsRefusedWithItsNumber(String lines, String message) throws IOException {
    run(lines.replace(';', '\n'), StandardCharsets.UTF_8).assertRefused(message);
  }

  @Test
  void aGeneratedGraphHasTheSameLimit() {
    for (String name :
        List.of("hamming13-4", "hamming9999-4", "johnson9999-500-2", "random5000-50")) {
      Reply.of("run", "clique", name).assertRefused("too large");
    }
  }

  @Test
  void aTimeoutPrintsTheBestSoFarAsUnproven() {
    Reply reply = Reply.of("run", "clique", "random1000-90", "--timeout", "200ms");
    assertThat(reply.status()).isZero();
    assertThat(reply.out()).contains("unproven", "vertices");
    assertThat(
            Reply.of("run", "clique", "random1000-90", "--timeout", 0, "--json")
                .json()
                .get("proven")
                .getAsBoolean())
        .isFalse();

    Reply other = Reply.of("run", "fib", 90, "--timeout", "0.01");
    assertThat(other)
        .isEqualTo(
            new Reply(1, "", "cleave: no result within --timeout 0.01" + System.lineSeparator()));
    Reply.of("run", "clique", "--timeout", "soon").assertRefused("timeout: soon");
  }
}
