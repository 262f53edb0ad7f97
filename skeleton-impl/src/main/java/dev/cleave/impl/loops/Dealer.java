package dev.cleave.impl.loops;

/** Deals the indices of one run of a loop to its lanes. */
interface Dealer {
  /** The chunk's lane only. Sets its next chunk, or returns false if it has had its last. */
  boolean next(Chunk chunk);

  /** Any thread. Returns whether lanes that have not begun would get nothing. */
  default boolean isSpent() {
    return false;
  }

  /** Called after a run that visited every index. */
  default void finished() {}
}
