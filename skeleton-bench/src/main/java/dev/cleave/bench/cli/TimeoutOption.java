package dev.cleave.bench.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import dev.cleave.bench.io.BadInputException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

final class TimeoutOption {
  private static final Pattern TIME =
      Pattern.compile("(\\d{1,9}(?:\\.\\d*)?|\\.\\d+) *(ms|s|m|h|)");
  private static final Map<String, Double> SECONDS =
      Map.of("ms", 1e-3, "s", 1.0, "", 1.0, "m", 60.0, "h", 3600.0);

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description =
          "seconds, or as 500ms, 2m or 1h. Clique and knapsack then print their best so far")
  private @Nullable String text;

  Optional<Duration> value() {
    if (text == null) {
      return Optional.empty();
    }
    Matcher time = TIME.matcher(Ascii.toLowerCase(text.strip()));
    if (!time.matches()) {
      throw new BadInputException(
          "timeout: "
              + text
              + " (expected seconds, such as 2.5, or a time such as 500ms, 2m or 1h)");
    }
    return Optional.of(
        Duration.ofNanos(
            (long)
                (1e9
                    * Double.parseDouble(time.group(1))
                    * requireNonNull(SECONDS.get(time.group(2))))));
  }

  @Override
  public String toString() {
    return String.valueOf(text);
  }
}
