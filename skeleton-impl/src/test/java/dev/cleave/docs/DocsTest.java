package dev.cleave.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.testing.Markdown;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocsTest {
  /** A link within the project: its file, if it names one, and its anchor. */
  private static final Pattern LINK = Pattern.compile("]\\(([^)#:]*)(?:#([^)]+))?\\)");

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Markdown.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of("README.md", "CONTRIBUTING.md").map(Markdown.ROOT::resolve), docs.sorted())
          .filter(page -> page.toString().endsWith(".md"))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksResolveAndExamplesRun(Path page, @TempDir Path scratch) throws Exception {
    assertThat(LINK.matcher(Files.readString(page)).results())
        .allSatisfy(
            link -> {
              Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
              assertThat(target).exists();
              if (link.group(2) != null) {
                assertThat(Markdown.anchors(target)).as(link.group()).contains(link.group(2));
              }
            });
    if (!page.endsWith("spark.md")) { // The Spark module runs that page's.
      Markdown.assertExamplesRun(page, scratch);
    }
  }
}
