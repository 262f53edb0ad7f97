package dev.cleave.bench.cli;

import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.io.Names;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose between this machine's pool and Spark. */
final class EngineOptions {
  private enum Kind {
    LOCAL,
    SPARK
  }

  @Option(names = "--engine", paramLabel = "NAME", description = "local (default) or spark")
  private @Nullable String engine;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "the Spark cluster (default: local[*], in this JVM)")
  private @Nullable String master;

  /** Returns the Spark master, if Spark is asked for. */
  Optional<String> sparkMaster(PoolOptions pool) {
    Kind kind =
        engine != null
            ? Names.parse(Kind.class, "engine", engine)
            : master != null ? Kind.SPARK : Kind.LOCAL;
    if (kind == Kind.LOCAL) {
      if (master != null) {
        throw new BadInputException("--master is for --engine spark");
      }
      return Optional.empty();
    }
    if (pool.setsAPolicy() || (master != null && pool.setsWorkers())) {
      throw new BadInputException(
          "on Spark, executors take their cores from Spark, and their queue and policies from their own CLEAVE_ variables");
    }
    return Optional.of(
        master != null
            ? master
            : pool.setsWorkers() ? "local[" + pool.config().workers() + "]" : "local[*]");
  }
}
