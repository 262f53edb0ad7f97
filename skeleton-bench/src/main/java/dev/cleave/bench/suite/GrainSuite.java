package dev.cleave.bench.suite;

import static dev.cleave.bench.lab.Agenda.Measure.TIME;
import static dev.cleave.bench.lab.Agenda.Style.LINES;

import dev.cleave.bench.lab.Agenda;
import dev.cleave.bench.lab.Case;
import dev.cleave.bench.lab.Peer;
import dev.cleave.bench.suite.Setups.Setup;
import dev.cleave.bench.workload.Sample;

/** Every sample that has a threshold. The work in a leaf spans about five orders of magnitude. */
final class GrainSuite {
  private static final int[] POWERS_OF_TEN = {1, 10, 100, 1_000, 10_000, 100_000};

  private GrainSuite() {}

  static void add(Agenda agenda, Setup pool) {
    add(agenda, pool, Sample.FIB, 34, 1, 5, 10, 15, 20, 25);
    add(agenda, pool, Sample.SUM, 1 << 23, POWERS_OF_TEN);
    add(agenda, pool, Sample.MERGESORT, 1_000_000, POWERS_OF_TEN);
    add(agenda, pool, Sample.QUICKSORT, 1_000_000, POWERS_OF_TEN);
    add(agenda, pool, Sample.QUEENS, 12, 0, 4, 6, 8, 10, 11);
    add(agenda, pool, Sample.STRASSEN, 256, 4, 16, 64, 128);
  }

  private static void add(Agenda agenda, Setup pool, Sample sample, int size, int... thresholds) {
    String title = sample + " " + size + pool.suffix();
    Agenda.Plot plot = agenda.plot(title, "threshold", TIME, LINES);
    for (int threshold : thresholds) {
      Case ours = pool.of(sample, size, threshold);
      plot.add(Peer.CLEAVE.label(), threshold, ours);
      plot.add(Peer.FORK_JOIN.label(), threshold, ours.by(Peer.FORK_JOIN));
      agenda.against(title + ", threshold " + threshold, ours, Peer.FORK_JOIN);
    }
  }
}
