package dev.cleave.samples;

import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Adaptive integration: an interval is halved until the function is nearly straight on it. */
public final class Integration {
  // A wider interval might look straight only because its three points fell luckily.
  private static final double WIDEST = 0.25;

  // Ends the halving at a jump, where no interval is ever straight.
  private static final double NARROWEST = 1e-12;

  private Integration() {}

  /** A function that can travel to a cluster. */
  public interface Integrand extends DoubleUnaryOperator, Serializable {}

  /** An interval, with the function's values at its ends and its middle. */
  public record Interval(double from, double to, double atFrom, double atMiddle, double atTo)
      implements Serializable {
    /** Returns the interval from {@code from} to {@code to}. */
    public static Interval of(Integrand f, double from, double to) {
      return between(f, from, to, f.applyAsDouble(from), f.applyAsDouble(to));
    }

    private static Interval between(
        Integrand f, double from, double to, double atFrom, double atTo) {
      return new Interval(from, to, atFrom, f.applyAsDouble((from + to) / 2), atTo);
    }

    List<Interval> halves(Integrand f) {
      double middle = (from + to) / 2;
      return List.of(
          between(f, from, middle, atFrom, atMiddle), between(f, middle, to, atMiddle, atTo));
    }
  }

  /** Returns a skeleton whose pieces of {@code f} are straight to within {@code tolerance}. */
  public static Skeleton<Interval, Double> skeleton(Integrand f, double tolerance) {
    return Skeleton.<Interval, Double>builder()
        .divide(interval -> interval.halves(f))
        .combine(areas -> areas.get(0) + areas.get(1))
        .base(i -> simpson(i.to - i.from, i.atFrom, i.atMiddle, i.atTo))
        .threshold(i -> isStraight(i.to - i.from, i.atFrom, i.atMiddle, i.atTo, tolerance))
        .build();
  }

  /** Returns the same with a sink for the halves, and so with no lists and no boxed areas. */
  public static Skeleton<Interval, Double> recursion(Integrand f, double tolerance) {
    Recursion<Interval> intervals =
        Recursion.of(
            (i, out) -> {
              double middle = (i.from + i.to) / 2;
              out.accept(Interval.between(f, i.from, middle, i.atFrom, i.atMiddle));
              out.accept(Interval.between(f, middle, i.to, i.atMiddle, i.atTo));
            },
            i -> isStraight(i.to - i.from, i.atFrom, i.atMiddle, i.atTo, tolerance));
    return intervals.foldDouble(
        i -> simpson(i.to - i.from, i.atFrom, i.atMiddle, i.atTo), i -> 0, Double::sum);
  }

  /** Returns whether an interval needs no more halving. */
  public static boolean isStraight(
      double width, double atFrom, double atMiddle, double atTo, double tolerance) {
    double bend = Math.abs((atFrom + atTo) / 2 - atMiddle);
    return Math.abs(width) <= (bend > tolerance ? NARROWEST : WIDEST);
  }

  /** Returns an interval's area by Simpson's rule. */
  public static double simpson(double width, double atFrom, double atMiddle, double atTo) {
    return width * (atFrom + 4 * atMiddle + atTo) / 6;
  }
}
