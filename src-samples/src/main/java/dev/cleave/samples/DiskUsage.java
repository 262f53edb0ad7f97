package dev.cleave.samples;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cleave.Skeleton;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;

/** The total bytes of the regular files under a directory, following no links. */
public final class DiskUsage {
  private DiskUsage() {}

  /** What a path turned out to be. */
  public sealed interface Entry {}

  /** A directory, still to be listed. */
  public record Directory(Path path) implements Entry {}

  /** The bytes found, and the errors met on the way. */
  public record Usage(long bytes, List<IOException> unreadable) implements Entry {}

  /** Returns the skeleton. Its problem is {@code entry(path)}. */
  public static Skeleton<Entry, Usage> skeleton() {
    return Skeleton.<Entry, Usage>builder()
        .divide(directory -> list((Directory) directory))
        .combine(DiskUsage::total)
        .base(usage -> (Usage) usage)
        .threshold(entry -> entry instanceof Usage)
        .build();
  }

  /** Looks at one path. */
  public static Entry entry(Path path) {
    try {
      BasicFileAttributes file =
          Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
      return file.isDirectory()
          ? new Directory(path)
          : new Usage(file.isRegularFile() ? file.size() : 0, List.of());
    } catch (IOException e) {
      return new Usage(0, List.of(e));
    }
  }

  /** Looks at each path in a directory. */
  public static List<Entry> list(Directory directory) {
    List<Entry> entries = new ArrayList<>();
    try (DirectoryStream<Path> paths = Files.newDirectoryStream(directory.path())) {
      paths.forEach(path -> entries.add(entry(path)));
    } catch (IOException e) {
      entries.add(new Usage(0, List.of(e)));
    } catch (DirectoryIteratorException e) {
      entries.add(new Usage(0, List.of(new IOException(directory.path() + ": " + e, e))));
    }
    return entries;
  }

  /** Adds up usages. */
  public static Usage total(List<Usage> parts) {
    long bytes = 0;
    List<IOException> unreadable = new ArrayList<>();
    for (Usage part : parts) {
      bytes += part.bytes();
      unreadable.addAll(part.unreadable());
    }
    return new Usage(bytes, unreadable);
  }
}
