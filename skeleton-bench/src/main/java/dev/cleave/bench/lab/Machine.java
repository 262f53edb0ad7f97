package dev.cleave.bench.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cleave.impl.topology.PhysicalCores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;

/** Where and when a run was made. */
public record Machine(String jdk, String cpu, int cores, String os, String commit, String date) {
  public static Machine current() {
    String home = System.getProperty("cleave.home", ".");
    return new Machine(
        System.getProperty("java.vm.name") + " " + Runtime.version(),
        cpuModel(),
        PhysicalCores.count(),
        System.getProperty("os.name") + " " + System.getProperty("os.arch"),
        output("git", "-C", home, "describe", "--always", "--dirty").orElse("unknown"),
        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
  }

  private static String cpuModel() {
    return linuxCpuModel()
        .or(() -> Optional.ofNullable(System.getenv("PROCESSOR_IDENTIFIER")))
        .or(() -> output("sysctl", "-n", "machdep.cpu.brand_string"))
        .orElse(System.getProperty("os.arch"));
  }

  private static Optional<String> linuxCpuModel() {
    try {
      return cpuModelIn(Files.readAllLines(Path.of("/proc/cpuinfo")));
    } catch (IOException notLinux) {
      return Optional.empty();
    }
  }

  /** Adds the family and model, since a virtual machine may give several generations one name. */
  static Optional<String> cpuModelIn(List<String> cpuinfo) {
    String generation =
        field(cpuinfo, "cpu family")
            .flatMap(
                family ->
                    field(cpuinfo, "model")
                        .map(model -> " (family " + family + ", model " + model + ")"))
            .orElse("");
    return field(cpuinfo, "model name").map(name -> name + generation);
  }

  private static Optional<String> field(List<String> cpuinfo, String name) {
    return cpuinfo.stream()
        .map(line -> line.split(":", 2))
        .filter(parts -> parts.length == 2 && parts[0].strip().equals(name))
        .map(parts -> parts[1].strip())
        .findFirst();
  }

  private static Optional<String> output(String... command) {
    try {
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
      String text = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      return text.isEmpty() ? Optional.empty() : Optional.of(text);
    } catch (IOException notInstalled) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return cpu + ", " + cores + (cores == 1 ? " core, " : " cores, ") + jdk + ", commit " + commit;
  }
}
