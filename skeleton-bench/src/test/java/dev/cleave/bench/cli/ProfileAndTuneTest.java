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
    JsonObject measured = profile.getAsJsonObject("measured");
    String verdict =
        new ProfileCommand.Measured(
                measured.get("serialNanos").getAsLong(),
                measured.get("oneWorkerNanos").getAsLong(),
                measured.get("cores").getAsInt(),
                measured.get("coresNanos").getAsLong())
            .verdict();
    assertThat(reply.out()).startsWith(verdict);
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
            verdict + "</li>",
            "critical path",
            "Predicted speed-up")
        .doesNotContain("<b>");
  }

  @Test
  void theVerdictSaysSlowerOnlyBeyondTheNoise() {
    assertThat(new ProfileCommand.Measured(10_000_000, 60_000_000, 2, 30_000_000).verdict())
        .isEqualTo(
            "On 2 cores this is 3.00x slower than plain serial code: 30.0 ms against 10.0 ms.");
    assertThat(new ProfileCommand.Measured(1000, 1050, 1, 1050).verdict())
        .startsWith("On 1 core this is about as fast as plain serial code");
    assertThat(new ProfileCommand.Measured(1900, 2000, 2, 1000).verdict())
        .contains("1.90x as fast as");
  }

  @Test
  void serialCodeThatOverflowsHasNoTime() {
    assertThat(
            new ProfileCommand.Measured(ProfileCommand.OVERFLOWED, 2000, 2, 1000)
                .addTo("{\"a\":1}"))
        .contains("overflows the stack", "\"coresNanos\":1000")
        .doesNotContain("serialNanos");
  }

  @Test
  void profileRefusesAGraphThatItCannotRead() {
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
