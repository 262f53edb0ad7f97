package dev.cleave.impl.topology;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.PoolConfig;
import dev.cleave.testing.ChildJvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PhysicalCoresTest {
  @TempDir Path root;

  // Siblings are given for each CPU in turn. A "?" is a file that cannot be read.
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          no SMT                   | 0-3   | 0-3     | 0 1 2 3                         | 64 | 4
          SMT                      | 0-3   | 0-3     | 0-1 0-1 2-3 2-3                 | 64 | 2
          two sockets              | 0-7   | 0-7     | 0,4 1,5 2,6 3,7 0,4 1,5 2,6 3,7 | 64 | 4
          mask of two siblings     | 0-3   | 0,2     | 0,2 1,3 0,2 1,3                 | 64 | 1
          mask across cores        | 0-3   | 2-3     | 0,2 1,3 0,2 1,3                 | 64 | 2
          hybrid                   | 0-6   | 0-6     | 0-1 0-1 2-3 2-3 4 5 6           | 64 | 5
          offline CPUs             | 0-1,4 | 0-5     | 0-1 0-1 ? ? 4 ?                 | 64 | 2
          virtual online list      | 0-3   | 3-6     | 0 1 2 3 4 5 6 7                 | 4  | 4
          container quota          | 0-3   | 0-3     | 0 1 2 3                         | 3  | 3
          no mask                  | 0-3   | ?       | 0-1 0-1 2-3 2-3                 | 64 | 2
          no online list           | ?     | 0-3     | 0-1 0-1 2-3 2-3                 | 64 | 2
          one sibling unreadable   | 0-3   | 0-3     | ? 0-1 2-3 2-3                   | 64 | 2
          all siblings unreadable  | 0-3   | 0-3     | ? ? ? ?                         | 64 | 4
          nothing readable         | ?     | ?       | ?                               | 6  | 6
          rubbish                  | 3-1   | -,x     | 0-99999999999                   | 6  | 6
          """)
  void countsCores(
      String name, String online, String mask, String siblings, int available, int cores)
      throws IOException {
    write("sys/devices/system/cpu/online", online, "%s\n");
    write(
        "proc/self/status",
        mask,
        "Name:\tjava\nCpus_allowed:\tff\nCpus_allowed_list:\t%s\nMems_allowed:\t1\n");
    String[] lists = siblings.split(" ", -1);
    for (int cpu = 0; cpu < lists.length; cpu++) {
      write("sys/devices/system/cpu/cpu" + cpu + "/topology/core_cpus_list", lists[cpu], "%s\n");
    }

    assertThat(PhysicalCores.count("Linux", root, available)).as(name).isEqualTo(cores);
  }

  @Test
  void readsAnOlderKernelsNameForSiblings() throws IOException {
    write("sys/devices/system/cpu/online", "0-1", "%s");
    write("sys/devices/system/cpu/cpu0/topology/thread_siblings_list", "0-1", "%s");

    assertThat(PhysicalCores.count("Linux", root, 2)).isEqualTo(1);
  }

  @Test
  void asksOshiOnOtherSystems() {
    assertThat(PhysicalCores.count("Mac OS X", root, 100_000))
        .isEqualTo(OshiTopology.cores().orElseThrow());
  }

  static final class PrintWorkers {
    public static void main(String[] args) {
      System.setProperty("os.name", "Windows 11");
      System.out.println(PoolConfig.builder().build().workers());
    }
  }

  @Test
  void takesTheJvmsCountOnOtherSystemsWithoutOshi() throws Exception {
    String withoutOshi =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.contains("oshi"))
            .collect(Collectors.joining(File.pathSeparator));

    assertThat(ChildJvm.run(PrintWorkers.class, "-cp", withoutOshi, "-XX:ActiveProcessorCount=777"))
        .containsExactly("777");
  }

  private void write(String file, String value, String template) throws IOException {
    Path path = root.resolve(file);
    if (value.equals("?")) {
      Files.createDirectories(path); // Unreadable even for root.
    } else {
      Files.createDirectories(path.getParent());
      Files.writeString(path, template.replace("%s", value));
    }
  }
}
