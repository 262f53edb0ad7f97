package dev.cleave.bench.cli;

import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import dev.cleave.bench.io.BadInputException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that configure a pool. One that is left out falls to its variable or default. */
final class PoolOptions {
  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "1 to 1024 (default: physical cores)")
  private @Nullable Integer workers;

  @Option(
      names = "--queue",
      paramLabel = "NAME",
      description = "lock-free (default), locking or shared")
  private @Nullable QueueStrategy queue;

  @Option(names = "--spawn", paramLabel = "NAME", description = "adaptive (default) or eager")
  private @Nullable SpawnPolicy spawn;

  @Option(
      names = "--stealing",
      paramLabel = "NAME",
      description = "random (default), hierarchical or most-loaded")
  private @Nullable StealPolicy stealing;

  boolean setsWorkers() {
    return workers != null;
  }

  boolean setsAPolicy() {
    return queue != null || spawn != null || stealing != null;
  }

  PoolConfig config() {
    return asInput(
        () -> {
          PoolConfig.Builder builder = PoolConfig.builder();
          Optional.ofNullable(workers).ifPresent(builder::workers);
          Optional.ofNullable(queue).ifPresent(builder::queue);
          Optional.ofNullable(spawn).ifPresent(builder::spawn);
          Optional.ofNullable(stealing).ifPresent(builder::stealing);
          return builder.build();
        });
  }

  /** Returns a setting, treating the library's refusal of it as the user's mistake. */
  static <T> T asInput(Supplier<T> setting) {
    try {
      return setting.get();
    } catch (IllegalArgumentException e) {
      throw new BadInputException(Objects.toString(e.getMessage()));
    }
  }
}
