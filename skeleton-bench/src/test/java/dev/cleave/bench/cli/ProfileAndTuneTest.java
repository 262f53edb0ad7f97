package dev.cleave.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProfileAndTuneTest {
  @TempDir Path out;

  private JsonObject read(String name) throws IOException {
    return JsonParser.parseString(Files.readString(out.resolve(name))).getAsJsonObject();
  }

  @Test
  void profileWritesItsThreeFilesAndAProblemsTextStaysText() throws Exception {
    // The slash of the closing tag is the one between two directories.
    Path hostile = Files.createDirectories(Path.of("target", "<", "script><b>\"&\\"));
    Files.writeString(hostile.resolve("file"), "text");

    Reply reply = Reply.of("profile", "du", hostile, "--workers", 2, "--out", out);

    assertThat(reply.out())
        .as(reply.err())
        .contains("work ", "span ", "parallelism ", "worker 1", "a prediction, not a measurement");
    JsonObject profile = read("profile.json");
    assertThat(profile.get("formatVersion").getAsInt()).isEqualTo(1);
    assertThat(profile.get("parallelism").getAsDouble())
        .isCloseTo(
            profile.get("workNanos").getAsDouble() / profile.get("spanNanos").getAsDouble(),
            withinPercentage(1e-6));
    assertThat(profile.getAsJsonObject("tree").get("problem").getAsString())
        .contains(hostile.toString());
    assertThat(read("trace.json").getAsJsonArray("traceEvents").asList())
        .map(JsonElement::getAsJsonObject)
        .allMatch(event -> event.has("ts") && event.has("pid") && event.has("tid"))
        .anyMatch(event -> event.get("ph").getAsString().equals("X") && event.has("dur"));
    assertThat(Browser.render(out.resolve("report.html")))
        .contains(
            "&lt;/script&gt;&lt;b&gt;",
            "Workers in the profiled run",
            "critical path",
            "Predicted speed-up")
        .doesNotContain("<b>");
  }

  @Test
  void aSearchThatEndsEarlyCannotBeProfiled() {
    Reply.of("profile", "clique", "no-such-graph", "--out", out)
        .assertRefused("cannot read no-such-graph");
  }

  @Test
  void tuneShowsTheCurveTheBestAndTheRange() {
    assertThat(Reply.of("tune", "mergesort", 2000, "--seconds", 0.5).out())
        .containsPattern("(?m)^ +\\d+ +[0-9.]+ +1.00x  #+$")
        .containsPattern("best threshold \\d+; within 5% of it from \\d+ to \\d+");
  }
}
