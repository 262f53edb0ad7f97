package dev.cleave.bench.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cleave.bench.lab.Forks.Readings;
import dev.cleave.bench.workload.Workload;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Times {@link ColdStart}, in a new JVM for each reading. */
final class ColdForks {
  private ColdForks() {}

  static Readings measure(Case trial, int times) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder child =
        new ProcessBuilder(
                java, "-cp", usersClassPath(), ColdStart.class.getName(), trial.peer().name())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    child.environment().put("CLEAVE_WORKERS", Integer.toString(trial.workers()));
    List<Double> nanos = new ArrayList<>();
    try {
      for (int i = 0; i < times; i++) {
        List<String> lines =
            new String(child.start().getInputStream().readAllBytes(), UTF_8).lines().toList();
        Workload.expect(List.of("5"), lines.stream().limit(1).toList());
        nanos.add(Double.parseDouble(lines.get(1)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Readings(nanos, 0);
  }

  // A user's program has Cleave and Guava to open, and not the command line's libraries.
  private static String usersClassPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(
            entry -> entry.matches(".*(skeleton-|guava|failureaccess|jspecify)[^/\\\\]*|.*classes"))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
