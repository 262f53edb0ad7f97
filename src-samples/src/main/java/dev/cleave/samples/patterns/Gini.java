package dev.cleave.samples.patterns;

import dev.cleave.Parallel;

/** Sort, scan and reduce: the Gini coefficient, with the same bits on any number of workers. */
public final class Gini {
  private Gini() {}

  /**
   * Returns 0 if the positive {@code incomes} are all equal, and nearly 1 if one has everything.
   */
  public static double of(Parallel parallel, double[] incomes) {
    double[] curve = incomes.clone();
    parallel.sort(curve);
    parallel.scan(curve, Double::sum);
    double area = parallel.reduce(curve, 0, Double::sum) / curve[curve.length - 1];
    return (curve.length + 1 - 2 * area) / curve.length;
  }
}
