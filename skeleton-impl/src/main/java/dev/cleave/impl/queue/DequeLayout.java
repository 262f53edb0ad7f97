package dev.cleave.impl.queue;

import org.jspecify.annotations.Nullable;

/**
 * The fields of {@link ChaseLevDeque}, with the thieves' end and the owner's end on cache lines of
 * their own. The JVM lays out a superclass's fields first, which is the only way to pad without
 * flags. The ints fill the gaps into which it would otherwise move a subclass's field.
 */
@SuppressWarnings("unused")
final class DequeLayout {
  private DequeLayout() {}

  abstract static class BeforeTop {
    int gap;
    long a0, a1, a2, a3, a4, a5, a6;
  }

  abstract static class Top extends BeforeTop {
    /** The index of the oldest task. It only grows, and only by compare-and-set. */
    volatile long top;
  }

  abstract static class BeforeBottom extends Top {
    long b0, b1, b2, b3, b4, b5, b6, b7;
  }

  abstract static class Bottom extends BeforeBottom {
    /** The index after the newest task. Only the owner writes it. */
    volatile long bottom;

    /** A ring whose length is a power of two. Only the owner replaces it. */
    @SuppressWarnings("NullAway.Init") // The deque's constructor sets it through a handle.
    volatile @Nullable Object[] ring;

    int gapAfterRing;
  }

  abstract static class Padded extends Bottom {
    long c0, c1, c2, c3, c4, c5, c6;
  }
}
