package dev.cleave.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the code that a module's Javadoc shows. */
public final class Javadoc {
  private static final Pattern START = Pattern.compile("<pre\\b");
  private static final Pattern BLOCK = Pattern.compile("(?s)<pre>\\{@code\n(.*?) *\\* }</pre>");

  private Javadoc() {}

  /** A block of code, and the name of the file that has it. */
  public record Example(String file, String code) {
    @Override
    public String toString() {
      return file;
    }
  }

  public static List<Example> examples(String module) throws IOException {
    List<Example> examples = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Markdown.ROOT.resolve(module + "/src/main/java"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".java")).sorted().toList()) {
        String source = Files.readString(file);
        List<String> blocks = BLOCK.matcher(source).results().map(block -> block.group(1)).toList();
        assertThat(blocks)
            .as("a block of {@code} for each <pre> in %s", file)
            .hasSameSizeAs(START.matcher(source).results().toList());
        for (String block : blocks) {
          examples.add(
              new Example(file.getFileName().toString(), block.replaceAll("(?m)^ *\\* ?", "")));
        }
      }
    }
    return examples;
  }
}
