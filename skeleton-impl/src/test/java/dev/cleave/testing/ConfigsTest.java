package dev.cleave.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** A new queue or policy fails here until the table in {@link Configs} has rows for it. */
class ConfigsTest {
  private record Setting(Function<PoolConfig, Object> value, Set<Object> values) {}

  private static final Setting WORKERS = new Setting(PoolConfig::workers, Set.of(1, 2, 3, 8));
  private static final Setting QUEUE = setting(PoolConfig::queue, QueueStrategy.values());
  private static final Setting SPAWN = setting(PoolConfig::spawn, SpawnPolicy.values());
  private static final Setting STEALING = setting(PoolConfig::stealing, StealPolicy.values());

  private static Setting setting(Function<PoolConfig, Object> value, Object[] values) {
    return new Setting(value, Set.of(values));
  }

  private static void assertEveryPair(List<PoolConfig> configs, Setting... settings) {
    for (int i = 0; i < settings.length; i++) {
      for (int j = 0; j < i; j++) {
        Setting first = settings[j];
        Setting second = settings[i];
        assertThat(configs)
            .map(config -> List.of(first.value.apply(config), second.value.apply(config)))
            .hasSameElementsAs(Sets.cartesianProduct(first.values, second.values));
      }
    }
  }

  @Test
  void theUsualRunHasEveryPairOfPolicies() {
    assertEveryPair(Configs.FOR_PAIRS, QUEUE, SPAWN, STEALING);
  }

  @Test
  void theUsualRunHasEveryPairWithTheWorkerCounts() {
    assertEveryPair(Configs.TABLE, WORKERS, QUEUE, SPAWN, STEALING);
  }

  @Test
  void aCostlyTestHasEveryValueAndTheDefaults() {
    for (Setting setting : List.of(QUEUE, SPAWN, STEALING)) {
      assertThat(Configs.FOR_VALUES).map(setting.value).hasSameElementsAs(setting.values);
    }
    assertThat(Configs.FOR_VALUES).contains(PoolConfig.builder().workers(8).build());
  }

  static final class PrintCounts {
    public static void main(String[] args) {
      for (List<PoolConfig> configs :
          List.of(Configs.eachValue(3), Configs.eachPair(3), Configs.eachPairWithWorkers())) {
        System.out.println(Set.copyOf(configs).size());
      }
    }
  }

  @Test
  void onlyTheExhaustiveRunHasEveryCombination() throws Exception {
    int policies = QUEUE.values.size() * SPAWN.values.size() * STEALING.values.size();

    assertThat(ChildJvm.run(PrintCounts.class, "-Dexhaustive=true"))
        .map(Integer::valueOf)
        .containsExactly(policies, policies, policies * WORKERS.values.size());
    assertThat(ChildJvm.run(PrintCounts.class, "-Dexhaustive=false"))
        .map(Integer::valueOf)
        .containsExactly(Configs.FOR_VALUES.size(), Configs.FOR_PAIRS.size(), Configs.TABLE.size());
  }
}
