package dev.cleave.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Finds the code and the headings of a page. */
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

  /** Returns the anchors of a page's headings, as GitHub spells them. */
  public static List<String> anchors(Path page) throws IOException {
    return Pattern.compile("(?m)^#+ (.*)")
        .matcher(Files.readString(page))
        .results()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(heading -> heading.replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  /** Runs a page's Java blocks, as {@link Examples#assertRun} does. */
  public static void assertExamplesRun(Path page, Path scratch) throws Exception {
    Examples.assertRun(blocks(page, "java"), scratch);
  }
}
