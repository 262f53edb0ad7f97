package dev.cleave.samples;

import dev.cleave.Skeleton;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fewest insertions, deletions and substitutions that turn one text into another. */
public final class EditDistance {
  private EditDistance() {}

  /** The first {@code i} characters of one text, and the first {@code j} of the other. */
  public record Prefixes(int i, int j) implements Serializable {
    // A record's own hash, 31 i + j, would put a whole grid into few buckets.
    @Override
    public int hashCode() {
      return i * 0x9E3779B1 + j;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Prefixes that && i == that.i && j == that.j;
    }
  }

  /** Returns the skeleton. Without memoising, it would take time exponential in the lengths. */
  public static Skeleton<Prefixes, Integer> skeleton(String from, String to) {
    return Skeleton.<Prefixes, Integer>builder()
        .divide(
            p ->
                List.of(
                    new Prefixes(p.i - 1, p.j - 1),
                    new Prefixes(p.i - 1, p.j),
                    new Prefixes(p.i, p.j - 1)))
        .combine(
            (p, r) -> {
              int substitution = from.charAt(p.i - 1) == to.charAt(p.j - 1) ? 0 : 1;
              return Math.min(r.get(0) + substitution, Math.min(r.get(1), r.get(2)) + 1);
            })
        .base(p -> p.i + p.j)
        .threshold(p -> p.i == 0 || p.j == 0)
        .build()
        .memoized();
  }

  /** Returns the distance between two texts. */
  public static int between(String from, String to) {
    return skeleton(from, to).solve(new Prefixes(from.length(), to.length()));
  }
}
