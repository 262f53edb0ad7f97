package dev.cleave.bench.io;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;

/** Writes a file whole or not at all. */
public final class OutputFiles {
  /** Produces a file's text. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  /** The drafts being written. A signal ends the JVM without running any finally block. */
  @GuardedBy("DRAFTS")
  private static final Set<Path> DRAFTS = new HashSet<>();

  @GuardedBy("DRAFTS")
  private static boolean exiting;

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(OutputFiles::deleteDrafts, "cleave-drafts"));
  }

  private OutputFiles() {}

  private static void createDraft(Path draft) throws IOException {
    synchronized (DRAFTS) {
      if (exiting) {
        throw new IOException("the program is ending");
      }
      DRAFTS.add(Files.createFile(draft));
    }
  }

  private static void deleteDrafts() {
    synchronized (DRAFTS) {
      exiting = true;
      for (Path draft : DRAFTS) {
        try {
          Files.deleteIfExists(draft);
        } catch (IOException e) {
          System.err.println("cleave: cannot delete " + draft);
        }
      }
    }
  }

  /** Replaces {@code file}, in UTF-8. If anything fails, an existing file stays as it was. */
  public static void replace(Path file, Content content) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        write(file, content); // A pipe or a device, which must not be replaced.
      } else {
        replaceRegular(followLink(file), content);
      }
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  /** Creates {@code directory} and its parents, if need be. */
  public static void createDirectory(Path directory) {
    if (Files.exists(directory) && !Files.isDirectory(directory)) {
      throw new BadInputException("cannot write into " + directory + ": not a directory");
    }
    try {
      Files.createDirectories(directory);
    } catch (IOException e) {
      throw BadInputException.cannot("create", directory, e);
    }
  }

  private static Path followLink(Path file) throws IOException {
    if (Files.exists(file)) {
      return file.toRealPath();
    }
    return Files.isSymbolicLink(file) ? file.resolveSibling(Files.readSymbolicLink(file)) : file;
  }

  private static void replaceRegular(Path file, Content content) throws IOException {
    Path draft = file.resolveSibling(".cleave-" + UUID.randomUUID() + ".tmp");
    try {
      createDraft(draft);
      if (Files.exists(file)) {
        if (!Files.isWritable(file)) {
          throw new AccessDeniedException(file.toString());
        }
        if (Files.getFileAttributeView(file, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
        }
      }
      write(draft, content);
      Files.move(draft, file, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
      synchronized (DRAFTS) {
        DRAFTS.remove(draft);
      }
    }
  }

  private static void write(Path file, Content content) throws IOException {
    // Without CREATE, which would bring back a draft that a signal has just deleted.
    try (Writer out =
        Files.newBufferedWriter(
            file, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
      content.writeTo(out);
    }
  }
}
