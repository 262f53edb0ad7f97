package dev.cleave.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cleave.Parallel;
import dev.cleave.Schedule;
import dev.cleave.testing.ChildJvm;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScheduleTest {
  @Test
  void takesOpenMpsPrefixesWhereItCanHonourThem() {
    assertThat(Schedule.parse("Monotonic : dynamic,4")).isEqualTo(Schedule.dynamic(4));
    assertThat(Schedule.parse("nonmonotonic:auto")).isEqualTo(Schedule.auto());
    assertThatThrownBy(() -> Schedule.parse("monotonic:auto"))
        .hasMessageContaining("cannot be monotonic");
    assertThatThrownBy(() -> Schedule.parse("simd:static")).hasMessageContaining("simd:static");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "static|blocked",
        "static,4|interleaved,4",
        "' Guided, 2'|guided,2",
        "DYNAMIC|dynamic,1",
        "semi_static|semi-static",
        "semiStatic|semi-static",
        "affinity|affinity",
        "auto|auto"
      })
  void parsesOurNamesAndOpenMps(String text, String name) {
    assertThat(Schedule.parse(text)).hasToString(name);
  }

  @Test
  void schedulesWithoutStateAreValues() {
    assertThat(Schedule.parse("guided,2"))
        .isEqualTo(Schedule.guided(2))
        .isNotEqualTo(Schedule.guided(3));
    assertThat(Schedule.semiStatic()).isNotEqualTo(Schedule.semiStatic());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "fast", "dynamic,0", "guided,x", "static,", "auto,2", "dynamic,1,2"})
  void refusesOtherText(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Schedule.parse(text))
        .withMessageContaining("schedule: " + text + " (expected auto");
  }

  @Test
  void refusesAChunkBelowOne() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Schedule.interleaved(0))
        .withMessage("chunk: 0 (expected 1 or more)");
  }

  static final class PrintDefault {
    public static void main(String[] args) {
      System.out.println(Schedule.configured());
      System.setProperty("cleave.schedule", "fast");
      try {
        Parallel.common().forEach(0, 1, i -> {});
      } catch (IllegalArgumentException e) {
        System.out.println(e.getMessage().endsWith("set by the property cleave.schedule"));
      }
    }
  }

  @Test
  void theDefaultComesFromThePropertyOrTheVariable() throws Exception {
    assertThat(Schedule.configured()).isEqualTo(Schedule.auto());
    assertThat(ChildJvm.run(PrintDefault.class, Map.of("CLEAVE_SCHEDULE", "static,4")))
        .containsExactly("interleaved,4", "true");
  }
}
