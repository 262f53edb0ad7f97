package dev.cleave.bench.io;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** Writes a file whole or not at all. */
public final class OutputFiles {
  /** Produces a file's text. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private OutputFiles() {}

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
      Files.createFile(draft);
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
    }
  }

  private static void write(Path file, Content content) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      content.writeTo(out);
    }
  }
}
