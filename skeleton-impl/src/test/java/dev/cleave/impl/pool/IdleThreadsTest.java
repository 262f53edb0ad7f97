package dev.cleave.impl.pool;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Resources;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdleThreadsTest {
  // A lambda is linked on first use. If a job has filled the heap by then, the thread dies.
  @ParameterizedTest
  @ValueSource(strings = {"Watchdog", "Crew", "Crew$Member", "Registry", "Chain"})
  void whatAPoolsThreadsRunBetweenJobsLinksNoLambda(String name) throws IOException {
    String bytes =
        Resources.toString(Resources.getResource(Watchdog.class, name + ".class"), ISO_8859_1);

    assertThat(bytes).doesNotContain("LambdaMetafactory");
  }
}
