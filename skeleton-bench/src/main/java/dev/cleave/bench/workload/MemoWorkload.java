package dev.cleave.bench.workload;

import dev.cleave.Skeleton;
import dev.cleave.samples.EditDistance;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A memoised skeleton, beside recursion over the same lambdas with a {@link HashMap}. ForkJoinPool
 * has nothing for shared subproblems, and is no peer.
 */
public record MemoWorkload(
    Skeleton<EditDistance.Prefixes, Integer> skeleton, EditDistance.Prefixes problem, int expected)
    implements Workload<EditDistance.Prefixes, Integer> {
  /** About 10 microseconds of dependent multiplications. */
  private static final int COSTLY_STEPS = 6_000;

  /**
   * Returns the distance between two random texts of {@code length} letters: the cheapest of keys.
   */
  static MemoWorkload editDistance(int length) {
    String from = text(1, length);
    String to = text(2, length);
    return new MemoWorkload(
        EditDistance.skeleton(from, to),
        new EditDistance.Prefixes(length, length),
        byRows(from, to));
  }

  /** Returns the same with a combine that takes 10 microseconds or more. */
  public static MemoWorkload costly(int length) {
    MemoWorkload cheap = editDistance(length);
    Skeleton<EditDistance.Prefixes, Integer> plain = cheap.skeleton;
    Skeleton<EditDistance.Prefixes, Integer> slow =
        Skeleton.<EditDistance.Prefixes, Integer>builder()
            .divide(plain.divide())
            .combine(
                (prefixes, results) ->
                    plain.combine().combine(prefixes, results) + slowZero(prefixes.i()))
            .base(plain.base())
            .threshold(plain.threshold())
            .build();
    return new MemoWorkload(slow.memoized(), cheap.problem, cheap.expected);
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

  @Override
  public void check(Integer result) {
    Workload.expect(expected, result);
  }

  @Override
  public Integer serial() {
    try {
      return solve(problem, new HashMap<>());
    } catch (Exception e) {
      throw new IllegalStateException("these lambdas throw nothing", e);
    }
  }

  private Integer solve(EditDistance.Prefixes prefixes, Map<EditDistance.Prefixes, Integer> table)
      throws Exception {
    Integer result = table.get(prefixes);
    if (result == null) {
      if (skeleton.threshold().isBaseCase(prefixes)) {
        result = skeleton.base().solve(prefixes);
      } else {
        List<EditDistance.Prefixes> parts = skeleton.divide().divide(prefixes);
        result =
            skeleton
                .combine()
                .combine(
                    prefixes,
                    List.of(
                        solve(parts.get(0), table),
                        solve(parts.get(1), table),
                        solve(parts.get(2), table)));
      }
      table.put(prefixes, result);
    }
    return result;
  }

  @Override
  public ForkJoinTask<Integer> recursiveTask() {
    throw new UnsupportedOperationException("no RecursiveTask fits shared subproblems");
  }
}
