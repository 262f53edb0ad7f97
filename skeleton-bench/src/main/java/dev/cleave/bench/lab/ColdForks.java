package dev.cleave.bench.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import dev.cleave.QueueStrategy;
import dev.cleave.bench.lab.Forks.Readings;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Contest;
import dev.cleave.impl.topology.PhysicalCores;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Times {@link ColdStart}, in a new JVM for each reading. */
final class ColdForks {
  /** What a user's program has on its class path, in Maven's order. The first is the program. */
  private static final List<String> ARTIFACTS =
      List.of(
          "skeleton-bench", "skeleton-impl", "skeleton-api", "guava", "failureaccess", "jspecify");

  private ColdForks() {}

  static Readings measure(Case trial, int times) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = usersClassPath(System.getProperty("java.class.path"));
    ProcessBuilder child =
        new ProcessBuilder(java, "-cp", classPath, ColdStart.class.getName(), trial.peer().name())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    configure(child.environment(), trial, PhysicalCores.count());
    List<Double> nanos = new ArrayList<>();
    try {
      for (int i = 0; i < times; i++) {
        List<String> lines =
            new String(child.start().getInputStream().readAllBytes(), UTF_8).lines().toList();
        Contest.expect(List.of("5"), lines.stream().limit(1).toList());
        nanos.add(Double.parseDouble(lines.get(1)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Readings(nanos, 0);
  }

  /** Sets only what is not the default: a program that sets nothing pays to count the cores. */
  static void configure(Map<String, String> environment, Case trial, int cores) {
    environment.keySet().removeIf(name -> name.startsWith("CLEAVE_"));
    if (trial.workers() != cores) {
      environment.put("CLEAVE_WORKERS", Integer.toString(trial.workers()));
    }
    if (trial.queue() != QueueStrategy.LOCK_FREE) {
      environment.put("CLEAVE_QUEUE", trial.queue().name());
    }
  }

  /** Returns a user's part of the lab's class path, whose other jars would cost time to open. */
  static String usersClassPath(String labs) {
    List<String> entries = Splitter.on(File.pathSeparator).splitToList(labs);
    return ARTIFACTS.stream()
        .map(artifact -> ".*" + artifact + "(-[^/\\\\]*jar|.target.classes)")
        .flatMap(location -> entries.stream().filter(entry -> entry.matches(location)))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
