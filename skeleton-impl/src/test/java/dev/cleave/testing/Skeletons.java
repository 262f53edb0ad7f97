package dev.cleave.testing;

import dev.cleave.Base;
import dev.cleave.DivideAndConquer;
import dev.cleave.Skeleton;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Skeletons that many tests use. */
public final class Skeletons {
  public static final Skeleton<Integer, Long> FIB =
      Skeleton.<Integer, Long>builder()
          .divide(n -> List.of(n - 1, n - 2))
          .combine(Skeletons::sum)
          .base(n -> (long) n)
          .threshold(n -> n < 2)
          .build();

  /** More leaves than any test has time for. */
  public static final long ENDLESS = 1L << 60;

  private Skeletons() {}

  /** The leaves from {@code from} up to {@code to}. */
  public record Span(long from, long to) implements Serializable {
    public List<Span> halves() {
      long middle = (from + to) >>> 1;
      return List.of(new Span(from, middle), new Span(middle, to));
    }
  }

  public static DivideAndConquer<Integer, Long> fib(int n) {
    return new DivideAndConquer<>(FIB, n);
  }

  /** Returns the job of adding up what {@code leaf} gives for each number below {@code count}. */
  public static DivideAndConquer<Span, Long> leaves(long count, Base<Long, Long> leaf) {
    return new DivideAndConquer<>(
        Span::halves,
        Skeletons::sum,
        span -> leaf.solve(span.from()),
        span -> span.to() - span.from() == 1,
        new Span(0, count));
  }

  public static long sum(List<Long> values) {
    long sum = 0;
    for (long value : values) {
      sum += value;
    }
    return sum;
  }

  /** The serial elision, written without the scheduler. */
  public static <P, R> R recurse(Skeleton<P, R> skeleton, P problem) throws Exception {
    if (skeleton.threshold().isBaseCase(problem)) {
      return skeleton.base().solve(problem);
    }
    List<R> results = new ArrayList<>();
    for (P child : skeleton.divide().divide(problem)) {
      results.add(recurse(skeleton, child));
    }
    return skeleton.combine().combine(problem, results);
  }
}
