package dev.cleave.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.bench.io.OutputFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SortFilesTest {
  private static Process start(Class<?> main, String... args) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    return new ProcessBuilder(command).start();
  }

  @Test
  void aFailedWriteToStandardOutputIsAnError() throws Exception {
    Process process = start(Main.class, "run", "quicksort", "--input", "-", "--output", "-");
    process.getInputStream().close(); // Before it has its input, and so before it writes.
    try (OutputStream in = process.getOutputStream()) {
      in.write("2\n1\n".getBytes(StandardCharsets.UTF_8));
    }
    assertThat(process.getErrorStream())
        .asString(StandardCharsets.UTF_8)
        .endsWith("cleave: cannot write to standard output\n");
    assertThat(process.waitFor()).isEqualTo(2);
  }

  static final class WritesForEver {
    public static void main(String[] args) {
      OutputFiles.replace(
          Path.of(args[0]),
          out -> {
            System.out.println("writing");
            new Semaphore(0).acquireUninterruptibly();
          });
    }
  }

  @Test
  void aSignalLeavesTheOldFileAndNoDraft(@TempDir Path empty) throws Exception {
    Path file = Files.writeString(empty.resolve("out.txt"), "old");
    Process process = start(WritesForEver.class, file.toString());
    assertThat(process.inputReader(StandardCharsets.UTF_8).readLine()).isEqualTo("writing");
    assertThat(empty.toFile().list()).hasSize(2);
    process.destroy();
    process.waitFor();
    assertThat(empty.toFile().list()).containsExactly("out.txt");
    assertThat(file).hasContent("old");
  }

  private static final String SORTED = "-2147483648\n3\n10\n";

  @TempDir Path folder;
  private Path input;
  private Path output;

  @BeforeEach
  void nameFiles() {
    input = folder.resolve("in.txt");
    output = folder.resolve("out.txt");
  }

  private Reply sort() {
    return Reply.of("run", "mergesort", "--input", input, "--output", output);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsEveryFormAsTheCleanFile(String encoding) throws IOException {
    List<String> forms =
        List.of(
            "10\n-2147483648\n3\n",
            "10\r\n-2147483648\r\n3",
            "10\r-2147483648\r3\r",
            "\n\n 010\t\n\n\u00a0-2147483648 \n   \n+3\n\n",
            "Größe (cm)\n10\n-2147483648\n3\n");
    for (String mark : encoding.contains("32") ? List.of("\uFEFF") : List.of("", "\uFEFF")) {
      for (String form : forms) {
        Files.writeString(input, mark + form, Charset.forName(encoding));

        Reply run = sort();

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(Files.readString(output)).isEqualTo(SORTED);
        assertThat(run.err().contains("line 1: skipped the heading \"Größe (cm)\""))
            .isEqualTo(form.startsWith("G"));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1.5", "1,000", "12abc", "1e3", "3 4", "2147483648", "\u22125", "\"7\"", "-"})
  void refusesAnyOtherLineEvenTheFirstAndKeepsTheOutput(String line) throws IOException {
    Files.writeString(output, "precious");
    for (int number : new int[] {1, 3}) {
      Files.writeString(input, (number == 1 ? "" : "1\n\n") + line + "\n2\n");

      sort().assertRefused("line " + number + ": \"" + line + "\"");

      assertThat(output).hasContent("precious");
      assertThat(folder.toFile().list()).containsOnly("in.txt", "out.txt");
    }
  }

  @Test
  void takesOnlyTheFirstLineForAHeading() throws IOException {
    Files.writeString(input, "1\nvalue\n");

    sort().assertRefused("line 2");
  }

  @Test
  void sortsAnEmptyFile() throws IOException {
    Files.writeString(input, "");

    assertThat(sort().out()).contains("sorted 0 values");
    assertThat(output).isEmptyFile();
  }

  @Test
  void sortsAFileOntoItselfThroughALinkAndKeepsItsPermissions() throws IOException {
    Files.writeString(input, "10\n3\n-2147483648\n");
    Files.setPosixFilePermissions(input, PosixFilePermissions.fromString("rw-------"));
    Files.createSymbolicLink(output, input);

    sort();

    assertThat(output).isSymbolicLink();
    assertThat(Files.readString(input)).isEqualTo(SORTED);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(input)))
        .isEqualTo("rw-------");
  }

  @Test
  void keepsTheReportOutOfSortedStandardOutput() throws IOException {
    Files.writeString(input, "10\n3\n-2147483648\n");

    Reply run = Reply.of("run", "quicksort", "--input", input, "--output", "-");

    assertThat(run.out()).isEqualTo(SORTED);
    assertThat(run.err()).contains("sorted 3 values");
  }
}
