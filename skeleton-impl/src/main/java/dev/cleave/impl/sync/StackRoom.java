package dev.cleave.impl.sync;

/**
 * Makes the stack overflow early, while that is still harmless.
 *
 * <p>Any call may throw {@link StackOverflowError}, and a program may call Cleave with its stack
 * all but full. An overflow halfway through waking a thread or ending a job would lose that thread
 * or job for good. So code that must finish what it starts first uses up, and gives back, more
 * stack than it will need. If there is too little, the error comes before anything has changed.
 */
public final class StackRoom {
  /** Some 2 KB when compiled, the worst case. With 12 the sweep in OverflowTest still passes. */
  private static final int FRAMES = 16;

  /** For the JDK's own code that loads classes or starts a thread. */
  private static final int MANY_FRAMES = 24 * FRAMES;

  private StackRoom() {}

  /** Throws unless there is room for any of the scheduler's own critical sections. */
  public static void check() {
    check(FRAMES);
  }

  /** Throws unless there is room to initialise a class or to start a thread. */
  public static void checkPlenty() {
    check(MANY_FRAMES);
  }

  private static void check(int frames) {
    descend(
        frames, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  // The arguments only make each frame large. A few large frames cost less than many small ones.
  @SuppressWarnings("UnusedVariable")
  private static void descend(
      int frames,
      int a,
      int b,
      int c,
      int d,
      int e,
      int f,
      int g,
      int h,
      int i,
      int j,
      int k,
      int l,
      int m,
      int n,
      int o,
      int p,
      int q,
      int r,
      int s,
      int t,
      int u,
      int v,
      int w,
      int x,
      int y,
      int z,
      int aa,
      int ab) {
    if (frames > 0) {
      descend(
          frames - 1,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a,
          a);
    }
  }
}
