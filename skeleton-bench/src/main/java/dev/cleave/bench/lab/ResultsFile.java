package dev.cleave.bench.lab;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.io.Json;
import dev.cleave.bench.io.OutputFiles;
import dev.cleave.bench.io.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads and writes results.json. */
public final class ResultsFile {
  public static final String NAME = "results.json";

  private ResultsFile() {}

  public static void write(Path file, Results results) {
    OutputFiles.replace(file, out -> out.write(Json.pretty(results)));
  }

  /** Reads {@code path}, or the results.json in it if it is a directory. */
  public static Results read(Path path) {
    Path file = Files.isDirectory(path) ? path.resolve(NAME) : path;
    try (InputStream in = Files.newInputStream(file)) {
      return parse(TextInput.open(in).lines().collect(Collectors.joining("\n")), file);
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  private static Results parse(String text, Path file) {
    try {
      JsonObject json = JsonParser.parseString(text).getAsJsonObject();
      JsonElement version = Objects.requireNonNull(json.get("formatVersion"));
      if (version.getAsInt() != Results.FORMAT_VERSION) {
        throw new BadInputException(
            file + " has format version " + version + " (expected " + Results.FORMAT_VERSION + ")");
      }
      Results results = new Gson().fromJson(json, Results.class);
      Objects.requireNonNull(results.machine());
      for (Results.Ratio row : results.ratios()) {
        Stream.of(row.suite(), row.name(), row.ratio()).forEach(Objects::requireNonNull);
      }
      return results;
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException malformed) {
      throw new BadInputException(file + " is not a whole " + NAME + " from cleave bench");
    }
  }
}
