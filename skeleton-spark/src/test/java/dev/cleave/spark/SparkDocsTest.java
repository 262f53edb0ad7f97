package dev.cleave.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.spark.internal.EmbeddedSpark;
import dev.cleave.testing.Examples;
import dev.cleave.testing.Javadoc;
import dev.cleave.testing.Markdown;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkDocsTest {
  @Test
  void theExamplesRun(@TempDir Path scratch) throws Exception {
    // As spark-submit would set them.
    System.setProperty("spark.master", "local[2]");
    System.setProperty("spark.app.name", "docs");
    System.setProperty("spark.ui.enabled", "false");
    EmbeddedSpark.quietLogs();
    Path page = Markdown.ROOT.resolve("docs/spark.md");

    assertThat(Markdown.blocks(page, "java")).isNotEmpty();
    Markdown.assertExamplesRun(page, scratch);
    for (Javadoc.Example example : Javadoc.examples("skeleton-spark")) {
      Examples.assertRun(List.of(example.code()), scratch, "dev.cleave.spark.*");
    }
  }
}
