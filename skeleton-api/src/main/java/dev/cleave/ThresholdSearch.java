package dev.cleave;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;

/**
 * A {@link Tuner}'s plan of trials. It doubles its way across the thresholds, adds those between
 * the best and its neighbours, and gives the rest of its time to the ones that might still win.
 * Trials go in rounds, so that a noisy second falls on all thresholds alike.
 */
final class ThresholdSearch {
  /** Times one run, and gives up after a limit. */
  interface Trial {
    long nanos(int threshold, long limitNanos);
  }

  static final String NOT_A_SIZE =
      "A greater threshold must mean larger leaves. If it is a depth, tune the levels that are left.";

  private static final int WARM_UP_SHARE = 5;
  private static final int GIVE_UP_FACTOR = 4;
  private static final double CONTENDER_FACTOR = 1.3;
  private static final int ROUNDS_FOR_ALL = 2;
  private static final int REFINEMENTS = 2;

  private final Trial trial;
  private final LongSupplier clock;
  private final NavigableMap<Integer, List<Long>> times = new TreeMap<>();
  private long fastest = Long.MAX_VALUE / GIVE_UP_FACTOR;

  ThresholdSearch(Trial trial, LongSupplier clock) {
    this.trial = trial;
    this.clock = clock;
  }

  Tuning run(int least, int greatest, IntPredicate isOneLeaf, long budgetNanos) {
    long start = clock.getAsLong();
    int threshold = least;
    times.put(threshold, new ArrayList<>());
    while (threshold < greatest && !isOneLeaf.test(threshold)) {
      threshold = (int) Math.min(Math.max(2L * threshold, 1), greatest);
      times.put(threshold, new ArrayList<>());
    }
    // The ends are the slow ones, so the middle goes first, and sets the limit for them.
    List<Integer> order = new ArrayList<>(times.keySet());
    List<Integer> sorted = List.copyOf(order);
    order.sort(Comparator.comparingInt(t -> Math.abs(2 * sorted.indexOf(t) - sorted.size())));

    do {
      round(order, start + budgetNanos / WARM_UP_SHARE);
    } while (clock.getAsLong() - start < budgetNanos / WARM_UP_SHARE);
    boolean timeLeft = clock.getAsLong() - start < budgetNanos;
    if (timeLeft) {
      times.values().forEach(List::clear);
    }
    for (int round = 1; timeLeft; round++) {
      round(order, start + budgetNanos);
      if (round >= ROUNDS_FOR_ALL) {
        if (round < ROUNDS_FOR_ALL + REFINEMENTS) {
          refine();
        }
        order = contenders();
      }
      timeLeft = clock.getAsLong() - start < budgetNanos;
    }
    NavigableMap<Integer, Duration> curve = new TreeMap<>();
    tried().forEach(t -> curve.put(t, Duration.ofNanos(typical(t))));
    String doubt = null;
    if (sorted.size() == 1 && least < greatest) {
      doubt = "the whole problem is one leaf at the least threshold, " + least + ". " + NOT_A_SIZE;
    } else if (threshold == Integer.MAX_VALUE && !isOneLeaf.test(threshold)) {
      doubt = "not even the greatest int makes the problem one leaf. " + NOT_A_SIZE;
    } else if (!curve.keySet().containsAll(sorted)) {
      doubt =
          "the budget ended with "
              + sorted.stream().filter(curve::containsKey).count()
              + " of "
              + sorted.size()
              + " thresholds tried. Give it more time, a smaller problem or a narrower range.";
    }
    return new Tuning(curve, best(), doubt);
  }

  /** Tries the thresholds in turn until {@code end}, and one at least. */
  private void round(List<Integer> thresholds, long end) {
    for (int threshold : thresholds) {
      long nanos = trial.nanos(threshold, GIVE_UP_FACTOR * fastest);
      fastest = Math.min(fastest, nanos);
      timesOf(threshold).add(nanos);
      if (clock.getAsLong() - end >= 0) {
        return;
      }
    }
  }

  private void refine() {
    int best = best();
    for (Integer neighbour : new Integer[] {times.lowerKey(best), times.higherKey(best)}) {
      if (neighbour != null) {
        times.putIfAbsent((int) (((long) best + neighbour) / 2), new ArrayList<>());
      }
    }
  }

  private List<Integer> contenders() {
    double limit = CONTENDER_FACTOR * (double) typical(best());
    return times.keySet().stream()
        .filter(t -> timesOf(t).size() < ROUNDS_FOR_ALL || (double) typical(t) <= limit)
        .toList();
  }

  private List<Integer> tried() {
    return times.keySet().stream().filter(t -> !timesOf(t).isEmpty()).toList();
  }

  private int best() {
    return Collections.min(tried(), Comparator.comparingLong(this::typical));
  }

  // Noise only ever adds time, so the lower quartile is steadier than the median.
  private long typical(int threshold) {
    List<Long> own = timesOf(threshold).stream().sorted().toList();
    return own.get(own.size() / 4);
  }

  private List<Long> timesOf(int threshold) {
    return times.getOrDefault(threshold, List.of());
  }
}
