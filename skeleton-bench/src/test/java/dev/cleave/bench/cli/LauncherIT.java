package dev.cleave.bench.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a fresh copy of the project, called through a link from another directory. */
class LauncherIT {
  @TempDir Path folder;

  @Test
  void buildsOnFirstUseAndAfterAChangeButNotBetween() throws Exception {
    Path copy = folder.resolve("a fresh clone");
    copyProject(Path.of("..").toRealPath(), copy);
    Files.createSymbolicLink(folder.resolve("link"), copy.resolve("cleave"));

    Reply first = cleave("", "run", "fib", "40");
    assertThat(first.out()).as(first.err()).startsWith("result  102334155\n");
    assertThat(first.err()).startsWith("cleave: building").hasLineCount(1);

    Files.writeString(folder.resolve("in.txt"), "2\n1\n");
    assertThat(cleave("", "run", "quicksort", "--input", "-", "--output", "-").out())
        .isEqualTo("1\n2\n");
    Reply version = cleave("", "--version");
    assertThat(version.out()).matches("cleave \\d+\\.\\d+\\.\\d+\n");
    assertThat(version.err()).isEmpty();
    cleave("-Xmx32m", "run", "mergesort", "100000000").assertRefused("the heap has 32 MB");
    cleave("-Xmx32m", "run", "sum", "8000000").assertRefused("the heap is too small");

    Files.writeString(copy.resolve("skeleton-api/src/main/java/Broken.java"), "not Java");
    Reply broken = cleave("", "list");
    assertThat(broken.status()).isEqualTo(1);
    assertThat(broken.err()).contains("cleave: building", "the build failed", "Broken.java");
  }

  private Reply cleave(String javaOptions, String... args) throws Exception {
    List<String> command = new ArrayList<>(List.of("./link"));
    command.addAll(List.of(args));
    Path in = folder.resolve("in.txt");
    Path out = folder.resolve("out.txt");
    Path err = folder.resolve("err.txt");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    if (Files.exists(in)) {
      builder.redirectInput(in.toFile());
    }
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("CLEAVE_JAVA_OPTS", javaOptions);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(10, MINUTES)).isTrue();
      return new Reply(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
    }
  }

  private static void copyProject(Path from, Path to) throws IOException {
    Files.walkFileTree(
        from,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes)
              throws IOException {
            if (Set.of("target", ".git", "bench-results")
                    .contains(String.valueOf(directory.getFileName()))
                && !directory.equals(from)) {
              return FileVisitResult.SKIP_SUBTREE;
            }
            Files.createDirectories(to.resolve(from.relativize(directory)));
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            Files.copy(file, to.resolve(from.relativize(file)), COPY_ATTRIBUTES);
            return FileVisitResult.CONTINUE;
          }
        });
  }
}
