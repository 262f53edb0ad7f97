package dev.cleave.testing;

import java.util.concurrent.atomic.AtomicReference;

/** Holds the whole heap, in a JVM of its own. */
public final class Hoard {
  private record Piece(Piece rest, Object bytes) {}

  private final AtomicReference<Piece> pieces = new AtomicReference<>();

  /** Leaves no room for even the smallest object, and returns the error that said so. */
  public synchronized OutOfMemoryError fill() {
    for (int size = 1 << 16; ; size /= 64) {
      try {
        while (true) {
          pieces.set(new Piece(pieces.get(), size == 0 ? null : new long[size]));
        }
      } catch (OutOfMemoryError e) {
        if (size == 0) {
          return e;
        }
      }
    }
  }

  public void release() {
    pieces.set(null);
  }
}
