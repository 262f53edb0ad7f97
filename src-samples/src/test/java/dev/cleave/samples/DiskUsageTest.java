package dev.cleave.samples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.Skeleton;
import dev.cleave.samples.DiskUsage.Usage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskUsageTest {
  @TempDir Path root;

  private static Usage usage(Path path) {
    return DiskUsage.skeleton().solve(DiskUsage.entry(path));
  }

  @Test
  void addsUpRegularFilesAndFollowsNoLinks() throws IOException {
    Path deep = Files.createDirectories(root.resolve("a/b/c"));
    Files.createDirectories(root.resolve("empty"));
    Path file = Files.write(root.resolve("top"), new byte[1000]);
    for (int size = 0; size <= 100; size++) {
      Files.write(deep.resolve("f" + size), new byte[size]);
    }
    Files.createSymbolicLink(deep.resolve("loop"), root);
    Files.createSymbolicLink(deep.resolve("to-file"), file);
    Files.createSymbolicLink(deep.resolve("dangling"), root.resolve("nothing"));

    assertThat(usage(root).bytes()).isEqualTo(1000 + 5050);
    assertThat(usage(root).unreadable()).isEmpty();
    assertThat(usage(file).bytes()).isEqualTo(1000);
    assertThat(usage(deep.resolve("loop")).bytes()).isZero();
  }

  @Test
  void reportsWhatItCannotReadAndCountsTheRest() throws IOException {
    Path vanishing = Files.createDirectories(root.resolve("vanishing"));
    Files.write(root.resolve("stays"), new byte[12]);

    Usage usage =
        Skeleton.<DiskUsage.Entry, Usage>builder()
            .divide(DiskUsage.skeleton().divide())
            .combine(DiskUsage.skeleton().combine())
            .base(DiskUsage.skeleton().base())
            .threshold(
                entry -> {
                  // Permissions would not stop root, so the directory goes before it is listed.
                  if (entry.equals(new DiskUsage.Directory(vanishing))) {
                    Files.delete(vanishing);
                  }
                  return entry instanceof Usage;
                })
            .build()
            .solve(DiskUsage.entry(root));

    assertThat(usage.bytes()).isEqualTo(12);
    assertThat(usage.unreadable())
        .singleElement()
        .isInstanceOf(NoSuchFileException.class)
        .extracting(Throwable::getMessage)
        .isEqualTo(vanishing.toString());
  }
}
