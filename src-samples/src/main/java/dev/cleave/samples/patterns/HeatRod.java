package dev.cleave.samples.patterns;

import dev.cleave.Parallel;

/** A region: heat spreads along a rod, and a barrier keeps the team on one time step. */
public final class HeatRod {
  private HeatRod() {}

  /** Returns the temperatures after {@code steps}. The two ends keep theirs. */
  public static double[] after(Parallel parallel, double[] start, int steps) {
    double[][] rods = {start.clone(), start.clone()};
    long inner = Math.max(start.length - 2, 0);
    parallel.region(
        Integer.MAX_VALUE,
        member -> {
          int from = 1 + (int) (inner * member.id() / member.teamSize());
          int to = 1 + (int) (inner * (member.id() + 1) / member.teamSize());
          for (int step = 0; step < steps; step++) {
            double[] now = rods[step % 2];
            double[] next = rods[1 - step % 2];
            for (int i = from; i < to; i++) {
              next[i] = (now[i - 1] + 2 * now[i] + now[i + 1]) / 4;
            }
            member.barrier();
          }
        });
    return rods[steps % 2];
  }
}
