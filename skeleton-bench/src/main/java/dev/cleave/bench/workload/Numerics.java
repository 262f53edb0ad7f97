package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Case.AUTO;
import static dev.cleave.bench.workload.Contest.expect;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Form.RECURSION;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.SERIAL;

import com.google.common.collect.Range;
import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.workload.Contest.Shown;
import dev.cleave.samples.Fft;
import dev.cleave.samples.Integration;
import dev.cleave.samples.Strassen;
import dev.cleave.samples.Strassen.Factors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.RecursiveTask;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The numerical samples: an integral, a matrix product and a Fourier transform. */
final class Numerics {
  private static final Integration.Integrand F = Numerics::f;
  private static final double TOLERANCE = 1e-6;

  private Numerics() {}

  /** The integral of x sin x from 0 to size, which needs finer pieces as x grows. */
  static Contest<Double> integral(Case trial) {
    int end = Sizes.parse(trial.size(), 100_000, "rounding swamps the tolerance");
    Supplier<Integration.Interval> whole = () -> Integration.Interval.of(F, 0, end);
    return Contest.<Double>checkedBy(
            area ->
                Contest.expectNear(
                    Math.sin(end) - end * Math.cos(end), area, TOLERANCE * Math.max(end, 1)))
        .skeleton(PLAIN, at -> Integration.skeleton(F, TOLERANCE), whole)
        .skeleton(RECURSION, at -> Integration.recursion(F, TOLERANCE), whole)
        .peer(SERIAL, () -> serial(0, end, f(0), f(end)))
        .task(FORK_JOIN, at -> new AreaTask(0, end, f(0), f(end), 0))
        .cutOffs(
            Range.closed(1, 20),
            at -> new AreaTask(0, end, f(0), f(end), at == AUTO ? -1 : end / Math.pow(2, at)));
  }

  private static double f(double x) {
    return x * Math.sin(x);
  }

  private static double serial(double from, double to, double atFrom, double atTo) {
    double middle = (from + to) / 2;
    double atMiddle = f(middle);
    return Integration.isStraight(to - from, atFrom, atMiddle, atTo, TOLERANCE)
        ? Integration.simpson(to - from, atFrom, atMiddle, atTo)
        : serial(from, middle, atFrom, atMiddle) + serial(middle, to, atMiddle, atTo);
  }

  private static final class AreaTask extends RecursiveTask<Double> {
    private final double from;
    private final double to;
    private final double atFrom;
    private final double atTo;

    /** Negative for the surplus rule. */
    private final double serialWidth;

    AreaTask(double from, double to, double atFrom, double atTo, double serialWidth) {
      this.serialWidth = serialWidth;
      this.from = from;
      this.to = to;
      this.atFrom = atFrom;
      this.atTo = atTo;
    }

    @Override
    protected Double compute() {
      if (serialWidth < 0 ? CutOffs.hasSurplus() : to - from <= serialWidth) {
        return serial(from, to, atFrom, atTo);
      }
      double middle = (from + to) / 2;
      double atMiddle = f(middle);
      if (Integration.isStraight(to - from, atFrom, atMiddle, atTo, TOLERANCE)) {
        return Integration.simpson(to - from, atFrom, atMiddle, atTo);
      }
      AreaTask forked = new AreaTask(middle, to, atMiddle, atTo, serialWidth);
      forked.fork();
      return new AreaTask(from, middle, atFrom, atMiddle, serialWidth).compute() + forked.join();
    }
  }

  /** The product of two matrices of small whole numbers, so that every sum is exact. */
  static Contest<double[][]> strassen(Case trial) {
    int n = Sizes.parse(trial.size(), Sizes.MAX_ARRAY, "no array is longer");
    // The factors, the product, and the quarters and sums down one path of the tree.
    double[][] a = new double[Sizes.fitting(n, 12.0 * Double.BYTES * n * n)][];
    double[][] b = new double[n][];
    SplittableRandom random = new SplittableRandom(1);
    Supplier<double[]> digits = () -> random.ints(n, 0, 10).asDoubleStream().toArray();
    Arrays.setAll(a, row -> digits.get());
    Arrays.setAll(b, row -> digits.get());
    Factors factors = new Factors(a, b);
    // Freivalds' check: C x must equal A (B x) for a random x.
    Consumer<double[][]> check =
        c -> {
          double[] x = digits.get();
          expect(true, Arrays.equals(times(a, times(b, x)), times(c, x)));
        };
    return Contest.checkedBy(check)
        .skeleton(
            PLAIN, at -> at == AUTO ? Strassen.skeleton() : Strassen.skeleton(at), () -> factors)
        .peer(SERIAL, () -> serial(factors, trial.threshold()))
        .task(FORK_JOIN, at -> new ProductTask(factors, at))
        .shownAs(
            c ->
                Shown.of(
                    "a "
                        + n
                        + " by "
                        + n
                        + " product whose entries add up to "
                        + (long) Arrays.stream(c).flatMapToDouble(Arrays::stream).sum()));
  }

  private static double[] times(double[][] matrix, double[] x) {
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        y[i] += matrix[i][j] * x[j];
      }
    }
    return y;
  }

  private static double[][] serial(Factors factors, int threshold) {
    if (factors.size() <= threshold || threshold == AUTO) {
      return Strassen.multiply(factors);
    }
    List<double[][]> products = new ArrayList<>(7);
    Strassen.sevenProducts(factors).forEach(part -> products.add(serial(part, threshold)));
    return Strassen.assemble(factors.size(), products);
  }

  private static final class ProductTask extends RecursiveTask<double[][]> {
    private final Factors factors;
    private final int threshold;

    ProductTask(Factors factors, int threshold) {
      this.threshold = threshold;
      this.factors = factors;
    }

    @Override
    protected double[][] compute() {
      if (CutOffs.isSerial(factors.size(), threshold)) {
        return Strassen.multiply(factors);
      }
      List<ProductTask> tasks = new ArrayList<>(7);
      Strassen.sevenProducts(factors).forEach(part -> tasks.add(new ProductTask(part, threshold)));
      List<double[][]> products = new ArrayList<>(7);
      invokeAll(tasks).forEach(task -> products.add(task.join()));
      return Strassen.assemble(factors.size(), products);
    }
  }

  /** Finds the frequency of a noisy tone that goes round size / 3 times, rounded down. */
  static Contest<Long> fft(Case trial) {
    int n = Sizes.parse(trial.size(), 1 << 30, "no array is twice as long");
    if (Integer.bitCount(n) != 1) {
      int near = Math.max(1, Integer.highestOneBit(n));
      throw new BadInputException(
          "size: " + trial.size() + " (expected a power of two, such as " + near + ")");
    }
    long frequency = n / 3;
    // The signal and its transform have two doubles a point, and the roots of unity one.
    Fft.Signal signal = Fft.Signal.zeros(Sizes.fitting(n, 5.0 * Double.BYTES * n));
    SplittableRandom random = new SplittableRandom(1);
    for (int t = 0; t < n; t++) {
      double angle = 2 * Math.PI * (double) (frequency * t % n) / n;
      signal.re()[t] = Math.cos(angle) + random.nextDouble(-0.25, 0.25);
      signal.im()[t] = Math.sin(angle) + random.nextDouble(-0.25, 0.25);
    }
    return Contest.expecting(() -> frequency)
        .forking(PLAIN, fork -> loudest(Fft.transform(fork, signal)));
  }

  private static long loudest(Fft.Signal spectrum) {
    int loudest = 0;
    double most = 0;
    for (int k = 0; k < spectrum.re().length; k++) {
      double power = spectrum.re()[k] * spectrum.re()[k] + spectrum.im()[k] * spectrum.im()[k];
      if (power > most) {
        most = power;
        loudest = k;
      }
    }
    return loudest;
  }
}
