package dev.cleave.testing;

import java.util.concurrent.atomic.AtomicReference;

/** Holds the whole heap, in a JVM of its own. */
public final class Hoard {
  /** The option that such a JVM needs. */
  public static final String JVM_OPTION = JdkCleaner.ACCESS;

  static {
    JdkCleaner.stop();
  }

  private record Piece(Piece rest, Object bytes) {}

  private final AtomicReference<Piece> pieces = new AtomicReference<>();

  /** Kept, since an error that is dropped gives the heap its stack trace back. */
  private OutOfMemoryError error;

  /** Leaves no room for an object of two fields, and returns the error that said so. */
  public synchronized OutOfMemoryError fill() {
    for (int size = 1 << 16; ; size /= 64) {
      error = null;
      try {
        while (true) {
          pieces.set(new Piece(pieces.get(), size == 0 ? null : new long[size]));
        }
      } catch (OutOfMemoryError e) {
        error = e;
        if (size == 0) {
          return error;
        }
      }
    }
  }

  public void release() {
    pieces.set(null);
  }
}
