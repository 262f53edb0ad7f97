package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Peer.SERIAL;

import dev.cleave.Skeleton;
import dev.cleave.samples.EditDistance;
import dev.cleave.samples.EditDistance.Prefixes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Memoised skeletons, beside recursion over the same lambdas with a {@link HashMap}. ForkJoinPool
 * has nothing for shared subproblems, and is no peer.
 */
final class Memos {
  /** About 10 microseconds of dependent multiplications. */
  private static final int COSTLY_STEPS = 6_000;

  private Memos() {}

  /** The distance between two random texts of size letters: the cheapest of keys. */
  static Contest<Integer> editDistance(Case trial) {
    int n = Sizes.parse(trial.size(), 40_000, "no table holds more");
    return distance(Sizes.fitting(n, 130.0 * n * n), skeleton -> skeleton);
  }

  /** The same with a combine that takes 10 microseconds or more. */
  static Contest<Integer> costlyKeys(Case trial) {
    return distance(
        trial.count(),
        plain ->
            Skeleton.<Prefixes, Integer>builder()
                .divide(plain.divide())
                .combine(
                    (prefixes, results) ->
                        plain.combine().combine(prefixes, results) + slowZero(prefixes.i()))
                .base(plain.base())
                .threshold(plain.threshold())
                .build()
                .memoized());
  }

  private static Contest<Integer> distance(
      int length, UnaryOperator<Skeleton<Prefixes, Integer>> change) {
    String from = text(1, length);
    String to = text(2, length);
    Skeleton<Prefixes, Integer> skeleton = change.apply(EditDistance.skeleton(from, to));
    Prefixes whole = new Prefixes(length, length);
    return Contest.expecting(() -> byRows(from, to))
        .skeleton(PLAIN, at -> skeleton, () -> whole)
        .peer(SERIAL, () -> serial(skeleton, whole));
  }

  // The powers of an odd number are odd, which the JIT cannot know.
  private static int slowZero(int seed) {
    long odd = 2L * seed + 1;
    for (int step = 0; step < COSTLY_STEPS; step++) {
      odd = odd * odd + 2;
    }
    return (int) (~odd & 1);
  }

  private static String text(long seed, int length) {
    return new SplittableRandom(seed)
        .ints(length, 'a', 'e')
        .mapToObj(Character::toString)
        .collect(Collectors.joining());
  }

  private static int byRows(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int[] above = row.clone();
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        row[j] =
            Math.min(
                above[j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1),
                Math.min(above[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }

  private static Integer serial(Skeleton<Prefixes, Integer> skeleton, Prefixes whole) {
    try {
      return solve(skeleton, whole, new HashMap<>());
    } catch (Exception e) {
      throw new IllegalStateException("these lambdas throw nothing", e);
    }
  }

  private static Integer solve(
      Skeleton<Prefixes, Integer> skeleton, Prefixes prefixes, Map<Prefixes, Integer> table)
      throws Exception {
    Integer result = table.get(prefixes);
    if (result == null) {
      if (skeleton.threshold().isBaseCase(prefixes)) {
        result = skeleton.base().solve(prefixes);
      } else {
        List<Prefixes> parts = skeleton.divide().divide(prefixes);
        result =
            skeleton
                .combine()
                .combine(
                    prefixes,
                    List.of(
                        solve(skeleton, parts.get(0), table),
                        solve(skeleton, parts.get(1), table),
                        solve(skeleton, parts.get(2), table)));
      }
      table.put(prefixes, result);
    }
    return result;
  }
}
