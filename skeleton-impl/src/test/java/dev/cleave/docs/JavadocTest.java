package dev.cleave.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.testing.Examples;
import dev.cleave.testing.Javadoc;
import dev.cleave.testing.Markdown;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The API's Javadoc is whole, and its examples work. */
class JavadocTest {
  static List<Javadoc.Example> examples() throws IOException {
    return Javadoc.examples("skeleton-api");
  }

  @ParameterizedTest
  @MethodSource("examples")
  void theExampleRuns(Javadoc.Example example, @TempDir Path scratch) throws Exception {
    Examples.assertRun(List.of(example.code()), scratch, "static " + Given.class.getName() + ".*");
  }

  /**
   * Runs doclint's check for missing comments. Its wish for a tag on each parameter is left out.
   */
  @Test
  void everyPublicMemberHasAComment(@TempDir Path out) throws IOException {
    Path api = Markdown.ROOT.resolve("skeleton-api/src/main/java/dev/cleave");
    List<String> args =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-Xdoclint:missing/protected",
                "-Xmaxwarns",
                "9999",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                out.toString()));
    try (Stream<Path> files = Files.walk(api)) {
      files
          .map(Path::toString)
          .filter(name -> name.endsWith(".java") && !name.contains("internal"))
          .forEach(args::add);
    }
    ByteArrayOutputStream report = new ByteArrayOutputStream();

    int status =
        javax.tools.ToolProvider.getSystemJavaCompiler()
            .run(null, report, report, args.toArray(String[]::new));

    assertThat(status).as("%s", report).isZero();
    List<String> lines = report.toString(java.nio.charset.StandardCharsets.UTF_8).lines().toList();
    assertThat(lines).as("doclint has run").anyMatch(line -> line.contains("no @return"));
    assertThat(
            IntStream.range(0, lines.size() - 1)
                .filter(i -> lines.get(i).endsWith("no comment"))
                // Private fields and methods, which doclint counts as part of a serialized form.
                .filter(i -> !lines.get(i + 1).strip().matches("(private|final) .*"))
                .mapToObj(lines::get))
        .isEmpty();
  }
}
