package dev.cleave.samples.patterns;

import dev.cleave.Parallel;
import dev.cleave.Schedule;
import java.util.Arrays;

/** Loops: the two of EPCC's scheduling exercise, whose iterations differ greatly in cost. */
public abstract class EpccLoop {
  /** The number of iterations. */
  public static final int N = 729;

  private EpccLoop() {}

  /** Runs the loop once more. */
  public final void run(Parallel parallel, Schedule schedule) {
    parallel.forEach(0, N, schedule, this::iterate);
  }

  /** Runs iteration {@code i}. */
  public abstract void iterate(int i);

  /** Returns the sum of all that the iterations have added up. */
  public abstract double sum();

  /** Returns loop 1, whose work falls steadily with the index. */
  public static EpccLoop first() {
    double[][] a = new double[N][N];
    double[][] b = new double[N][N];
    for (int i = 0; i < N * N; i++) {
      b[i / N][i % N] = 3.142 * (i / N + i % N);
    }
    return new EpccLoop() {
      @Override
      public void iterate(int i) {
        for (int j = N - 1; j > i; j--) {
          a[i][j] += Math.cos(b[i][j]);
        }
      }

      @Override
      public double sum() {
        return Arrays.stream(a).flatMapToDouble(Arrays::stream).sum();
      }
    };
  }

  /** Returns whether iteration {@code i} of loop 2 has any work. */
  public static boolean isHeavy(int i) {
    return i % (3 * (i / 30) + 1) == 0;
  }

  /** Returns loop 2, which has a few heavy iterations, most of them early. */
  public static EpccLoop second() {
    double[] c = new double[N];
    double[][] b = new double[N][N];
    for (int i = 0; i < N * N; i++) {
      b[i / N][i % N] = (i / N * (i % N) + 1.0) / (N * N);
    }
    return new EpccLoop() {
      @Override
      public void iterate(int i) {
        int jmax = isHeavy(i) ? N : 1;
        double total = c[i]; // Neighbouring iterations would fight over its cache line.
        for (int j = 0; j < jmax; j++) {
          double term = Math.log(b[i][j]) / (N * N);
          for (int k = 0; k < j; k++) {
            total += (k + 1) * term;
          }
        }
        c[i] = total;
      }

      @Override
      public double sum() {
        return Arrays.stream(c).sum();
      }
    };
  }
}
