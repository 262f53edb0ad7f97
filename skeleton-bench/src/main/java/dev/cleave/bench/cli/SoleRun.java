package dev.cleave.bench.cli;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.cleave.bench.io.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Keeps two of a user's benchmark runs from timing each other. */
final class SoleRun {
  private SoleRun() {}

  /** Returns what {@code run} does, or refuses if another run is under way. */
  static <R> R of(Supplier<R> run) {
    Path lock =
        Path.of(
            System.getProperty("java.io.tmpdir"),
            "cleave-bench-" + System.getProperty("user.name", "").hashCode() + ".lock");
    try (FileChannel file = FileChannel.open(lock, CREATE, WRITE)) {
      if (!tryLock(file)) {
        throw new BadInputException("another cleave bench is running, and would skew this one");
      }
      return run.get();
    } catch (IOException e) {
      throw new BadInputException("cannot lock " + lock + ": " + e.getMessage());
    }
  }

  private static boolean tryLock(FileChannel file) throws IOException {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisJvm) {
      return false;
    }
  }
}
