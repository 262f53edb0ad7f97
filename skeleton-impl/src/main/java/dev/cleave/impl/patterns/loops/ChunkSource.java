package dev.cleave.impl.patterns.loops;

/** Deals the indices of one run of a loop to its lanes. */
interface ChunkSource {
  /** Makes the source of {@code span} indices from {@code first}, at least one for each lane. */
  interface Factory {
    ChunkSource create(long first, long span, int lanes);
  }

  /** The chunk's lane only. Sets its next chunk, or returns false if it has had its last. */
  boolean next(Chunk chunk);

  /** Any thread. Returns whether lanes that have not begun would get nothing. */
  default boolean isSpent() {
    return false;
  }

  /** Called after a run that visited every index. */
  default void finished() {}
}
