package dev.cleave.bench.workload;

import com.google.common.base.Suppliers;
import dev.cleave.Skeleton;
import dev.cleave.bench.io.BadInputException;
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
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

final class DiskUsageWorkload implements Workload<Entry, Usage> {
  private final Path root;
  private final Supplier<Long> walked = Suppliers.memoize(this::walk);

  DiskUsageWorkload(Path root) {
    if (DiskUsage.entry(root) instanceof Usage usage && !usage.unreadable().isEmpty()) {
      throw BadInputException.cannot("read", root, usage.unreadable().get(0));
    }
    this.root = root;
  }

  @Override
  public Skeleton<Entry, Usage> skeleton() {
    return DiskUsage.skeleton();
  }

  @Override
  public Entry problem() {
    return DiskUsage.entry(root);
  }

  @Override
  public Object answer(Usage usage) {
    return usage.bytes();
  }

  @Override
  public List<String> warnings(Usage usage) {
    if (Files.isSymbolicLink(root)) {
      return List.of(root + " is a link, and links are not followed: try " + root + "/.");
    }
    return usage.unreadable().stream().map(DiskUsageWorkload::describe).toList();
  }

  private static String describe(IOException e) {
    return e instanceof FileSystemException failed
        ? "cannot read " + failed.getFile() + ": " + BadInputException.reason(e)
        : "cannot read " + e.getMessage();
  }

  @Override
  public void check(Usage usage) {
    Workload.expect(walked.get(), usage.bytes());
  }

  private long walk() {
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

  @Override
  public Usage serial() {
    return serial(problem());
  }

  private static Usage serial(Entry entry) {
    if (!(entry instanceof Directory directory)) {
      return (Usage) entry;
    }
    List<Usage> parts = new ArrayList<>();
    DiskUsage.list(directory).forEach(child -> parts.add(serial(child)));
    return DiskUsage.total(parts);
  }

  @Override
  public ForkJoinTask<Usage> recursiveTask() {
    return new Task(problem());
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
