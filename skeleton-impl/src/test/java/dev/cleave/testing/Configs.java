package dev.cleave.testing;

import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import java.util.ArrayList;
import java.util.List;

/**
 * The configurations that tests go through.
 *
 * <p>Most faults need no more than two settings to meet, so the usual run takes a few rows of a
 * table that has every pair. The {@link Exhaustive} run takes every combination instead.
 */
public final class Configs {
  /** No shorter table has every pair: four worker counts must each meet three queues. */
  static final List<PoolConfig> TABLE =
      List.of(
          of(8, QueueStrategy.LOCK_FREE, SpawnPolicy.ADAPTIVE, StealPolicy.RANDOM),
          of(8, QueueStrategy.LOCKING, SpawnPolicy.EAGER, StealPolicy.HIERARCHICAL),
          of(8, QueueStrategy.SHARED, SpawnPolicy.ADAPTIVE, StealPolicy.MOST_LOADED),
          of(3, QueueStrategy.LOCK_FREE, SpawnPolicy.ADAPTIVE, StealPolicy.HIERARCHICAL),
          of(3, QueueStrategy.LOCKING, SpawnPolicy.ADAPTIVE, StealPolicy.MOST_LOADED),
          of(3, QueueStrategy.SHARED, SpawnPolicy.EAGER, StealPolicy.RANDOM),
          of(2, QueueStrategy.LOCK_FREE, SpawnPolicy.EAGER, StealPolicy.MOST_LOADED),
          of(2, QueueStrategy.LOCKING, SpawnPolicy.ADAPTIVE, StealPolicy.RANDOM),
          of(2, QueueStrategy.SHARED, SpawnPolicy.ADAPTIVE, StealPolicy.HIERARCHICAL),
          of(1, QueueStrategy.LOCK_FREE, SpawnPolicy.ADAPTIVE, StealPolicy.RANDOM),
          of(1, QueueStrategy.LOCKING, SpawnPolicy.ADAPTIVE, StealPolicy.HIERARCHICAL),
          of(1, QueueStrategy.SHARED, SpawnPolicy.EAGER, StealPolicy.MOST_LOADED));

  /** The rows in which each queue and policy meets each of the others. */
  static final List<PoolConfig> FOR_PAIRS = TABLE.subList(0, 9);

  /** The rows in which each queue and policy appears. */
  static final List<PoolConfig> FOR_VALUES = TABLE.subList(0, 3);

  private Configs() {}

  /** Returns each pair of queue, spawn policy and steal policy, or every combination of them. */
  public static List<PoolConfig> eachPair(int workers) {
    return Exhaustive.choose(withWorkers(FOR_PAIRS, workers), every(workers));
  }

  /** Like {@link #eachPair}, with 1, 2, 3 or 8 workers as a fourth setting. */
  public static List<PoolConfig> eachPairWithWorkers() {
    return Exhaustive.choose(TABLE, every(1, 2, 3, 8));
  }

  /**
   * Returns each queue and policy at least once, or every combination of them. It is for a test
   * that takes about a second on each.
   */
  public static List<PoolConfig> eachValue(int workers) {
    return Exhaustive.choose(withWorkers(FOR_VALUES, workers), every(workers));
  }

  /** Returns every combination in any run. It is for a test that picks among them at random. */
  public static List<PoolConfig> every(int... workerCounts) {
    List<PoolConfig> configs = new ArrayList<>();
    for (int workers : workerCounts) {
      for (QueueStrategy queue : QueueStrategy.values()) {
        for (SpawnPolicy spawn : SpawnPolicy.values()) {
          for (StealPolicy stealing : StealPolicy.values()) {
            configs.add(of(workers, queue, spawn, stealing));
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

  private static List<PoolConfig> withWorkers(List<PoolConfig> rows, int workers) {
    return rows.stream().map(row -> like(row).workers(workers).build()).toList();
  }

  private static PoolConfig of(
      int workers, QueueStrategy queue, SpawnPolicy spawn, StealPolicy stealing) {
    return PoolConfig.builder()
        .workers(workers)
        .queue(queue)
        .spawn(spawn)
        .stealing(stealing)
        .build();
  }
}
