package dev.cleave.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the code that a page shows. */
public final class Markdown {
  /** The project's root. Maven runs tests in a module's folder. */
  public static final Path ROOT = Path.of("..");

  private Markdown() {}

  public static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** Runs a page's Java blocks, as {@link Examples#assertRun} does. */
  public static void assertExamplesRun(Path page, Path scratch) throws Exception {
    Examples.assertRun(blocks(page, "java"), scratch);
  }
}
