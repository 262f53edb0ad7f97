package dev.cleave.testing;

import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import java.util.ArrayList;
import java.util.List;

/** The configurations that tests go through. */
public final class Configs {
  private Configs() {}

  /** Returns every queue, spawn policy and steal policy, with each of the worker counts. */
  public static List<PoolConfig> every(int... workerCounts) {
    List<PoolConfig> configs = new ArrayList<>();
    for (int workers : workerCounts) {
      for (QueueStrategy queue : QueueStrategy.values()) {
        for (SpawnPolicy spawn : SpawnPolicy.values()) {
          for (StealPolicy stealing : StealPolicy.values()) {
            configs.add(
                PoolConfig.builder()
                    .workers(workers)
                    .queue(queue)
                    .spawn(spawn)
                    .stealing(stealing)
                    .build());
          }
        }
      }
    }
    return configs;
  }

  /** Returns a builder with the queue and policies of {@code config}. */
  public static PoolConfig.Builder like(PoolConfig config) {
    return PoolConfig.builder()
        .workers(config.workers())
        .queue(config.queue())
        .spawn(config.spawn())
        .stealing(config.stealing());
  }
}
