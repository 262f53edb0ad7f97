package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Contest.expect;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.SERIAL;

import com.google.common.base.Suppliers;
import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.workload.Contest.Shown;
import dev.cleave.samples.DiskUsage;
import dev.cleave.samples.DiskUsage.Directory;
import dev.cleave.samples.DiskUsage.Entry;
import dev.cleave.samples.DiskUsage.Usage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** The bytes of the files under a directory, checked against the JDK's own walk. */
final class Directories {
  private Directories() {}

  static Contest<Usage> usage(Case trial) {
    Path root = Path.of(trial.size());
    Supplier<Entry> top = () -> DiskUsage.entry(root);
    if (top.get() instanceof Usage usage && !usage.unreadable().isEmpty()) {
      throw BadInputException.cannot("read", root, usage.unreadable().get(0));
    }
    Supplier<Long> walked = Suppliers.memoize(() -> walk(root));
    return Contest.<Usage>checkedBy(usage -> expect(walked.get(), usage.bytes()))
        .skeleton(PLAIN, at -> DiskUsage.skeleton(), top)
        .peer(SERIAL, () -> serial(top.get()))
        .task(FORK_JOIN, at -> new Task(top.get()))
        .shownAs(usage -> new Shown(usage.bytes(), Map.of(), warnings(root, usage)));
  }

  private static List<String> warnings(Path root, Usage usage) {
    if (Files.isSymbolicLink(root)) {
      return List.of(root + " is a link, and links are not followed: try " + root + "/.");
    }
    return usage.unreadable().stream().map(Directories::describe).toList();
  }

  private static String describe(IOException e) {
    return e instanceof FileSystemException failed
        ? "cannot read " + failed.getFile() + ": " + BadInputException.reason(e)
        : "cannot read " + e.getMessage();
  }

  private static long walk(Path root) {
    AtomicLong bytes = new AtomicLong();
    try {
      Files.walkFileTree(
          root,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path path, BasicFileAttributes file) {
              bytes.addAndGet(file.isRegularFile() ? file.size() : 0);
              return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path path, IOException unreadable) {
              return FileVisitResult.CONTINUE;
            }
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.get();
  }

  private static Usage serial(Entry entry) {
    if (!(entry instanceof Directory directory)) {
      return (Usage) entry;
    }
    List<Usage> parts = new ArrayList<>();
    DiskUsage.list(directory).forEach(child -> parts.add(serial(child)));
    return DiskUsage.total(parts);
  }

  private static final class Task extends RecursiveTask<Usage> {
    private final Entry entry;

    Task(Entry entry) {
      this.entry = entry;
    }

    @Override
    protected Usage compute() {
      if (!(entry instanceof Directory directory)) {
        return (Usage) entry;
      }
      List<Usage> parts = new ArrayList<>();
      List<Task> subdirectories = new ArrayList<>();
      for (Entry child : DiskUsage.list(directory)) {
        if (child instanceof Usage file) {
          parts.add(file);
        } else {
          subdirectories.add(new Task(child));
        }
      }
      invokeAll(subdirectories).forEach(task -> parts.add(task.join()));
      return DiskUsage.total(parts);
    }
  }
}
