package dev.cleave.impl.topology;

import java.nio.file.Path;
import java.util.OptionalInt;

/** The default number of workers. */
public final class PhysicalCores {
  private static volatile int count;

  private PhysicalCores() {}

  /** Returns the physical cores that this process may use, as found by the first call. */
  public static int count() {
    int cores = count;
    if (cores == 0) {
      cores =
          count(
              System.getProperty("os.name", ""),
              Path.of("/"),
              Runtime.getRuntime().availableProcessors());
      count = cores;
    }
    return cores;
  }

  /** Caps the machine's cores by the JVM's count, which alone knows a container's quota. */
  static int count(String os, Path root, int availableProcessors) {
    OptionalInt cores = os.startsWith("Linux") ? new LinuxTopology(root).cores() : askOshi();
    return Math.min(cores.orElse(availableProcessors), availableProcessors);
  }

  private static OptionalInt askOshi() {
    try {
      return OshiTopology.cores();
    } catch (LinkageError | RuntimeException absentOrUnsupported) {
      return OptionalInt.empty();
    }
  }
}
