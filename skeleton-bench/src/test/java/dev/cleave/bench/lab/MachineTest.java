package dev.cleave.bench.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class MachineTest {
  @Test
  void namesTheProcessorsGeneration() {
    List<String> cpuinfo =
        List.of(
            "processor\t: 0",
            "model name\t: AMD EPYC",
            "cpu family\t: 25",
            "model\t\t: 1",
            "power management:",
            "",
            "processor\t: 1");

    assertThat(Machine.cpuModelIn(cpuinfo)).contains("AMD EPYC (family 25, model 1)");
  }

  @Test
  void givesTheNameAloneWhereThereIsNoFamily() {
    assertThat(Machine.cpuModelIn(List.of("model name\t: ARMv7 Processor rev 4 (v7l)")))
        .contains("ARMv7 Processor rev 4 (v7l)");
  }

  @Test
  void findsNothingWhereThereIsNoName() {
    assertThat(Machine.cpuModelIn(List.of("processor\t: 0", "CPU part\t: 0xd0c"))).isEmpty();
  }
}
