package dev.cleave.docs;

import dev.cleave.Skeleton;
import java.nio.file.Path;
import java.util.List;

/**
 * The reader's own code, which the Javadoc's examples name and do not show. Public, since each
 * example has a class loader of its own.
 */
public final class Given {
  public static final List<Path> files = List.of(Path.of("pom.xml"));
  public static final Skeleton<Integer, Long> fib = Fibs.withThreshold(10);
  public static final int rows = 100;
  public static final Image image = new Image();

  private Given() {}

  /** By a loop, so that an example may ask for a number that recursion takes seconds to find. */
  public static long serialFib(int n) {
    long previous = 1;
    long current = 0;
    for (int i = 0; i < n; i++) {
      long next = previous + current;
      previous = current;
      current = next;
    }
    return current;
  }

  public static final class Fibs {
    private Fibs() {}

    public static Skeleton<Integer, Long> withThreshold(int threshold) {
      return Skeleton.<Integer, Long>builder()
          .divide(n -> List.of(n - 1, n - 2))
          .combine(r -> r.get(0) + r.get(1))
          .base(Given::serialFib)
          .threshold(n -> n <= threshold)
          .build();
    }
  }

  public static final class Image {
    public void render(int row) {}
  }

  // The example of Solutions is a method that nothing calls, so it needs only these signatures.

  public record Tour() {}

  public static double bound() {
    return 0;
  }

  public static boolean isWhole() {
    return true;
  }

  public static Tour copy() {
    return new Tour();
  }

  public static int[] unvisited() {
    return new int[0];
  }

  public static void visit(int city) {}

  public static void undo() {}
}
