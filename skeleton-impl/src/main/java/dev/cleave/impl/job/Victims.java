package dev.cleave.impl.job;

import dev.cleave.StealPolicy;
import org.jspecify.annotations.Nullable;

/** The steal policies. Each looks at every other seat before it gives up. */
final class Victims {
  /** 2^64 over the golden ratio, which scatters close numbers. */
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private Victims() {}

  /** Any thread. Returns the oldest task of the seat that {@code policy} picks, or null. */
  static @Nullable Task steal(StealPolicy policy, Seat[] seats, int thief) {
    // Neither a switch on an enum nor ThreadLocalRandom: each has a class to initialise, and the
    // first steal may find the heap full.
    if (policy == StealPolicy.RANDOM) {
      return fromAny(seats, thief);
    }
    return policy == StealPolicy.HIERARCHICAL
        ? fromNearest(seats, thief)
        : fromMostLoaded(seats, thief);
  }

  private static @Nullable Task fromAny(Seat[] seats, int thief) {
    int others = seats.length - 1;
    int first = others > 1 ? random(others) : 0;
    Task task = null;
    for (int i = 0; i < others && task == null; i++) {
      task = seats[(thief + 1 + (first + i) % others) % seats.length].queue.steal();
    }
    return task;
  }

  private static int random(int bound) {
    return (int) ((System.nanoTime() * GOLDEN_RATIO) >>> (Integer.SIZE + 1)) % bound;
  }

  // Seat i has the children 2i + 1 and 2i + 2.
  private static @Nullable Task fromNearest(Seat[] seats, int thief) {
    Task task = fromSubtree(seats, 2 * thief + 1);
    if (task == null) {
      task = fromSubtree(seats, 2 * thief + 2);
    }
    for (int seat = thief; seat > 0 && task == null; seat = (seat - 1) / 2) {
      task = seats[(seat - 1) / 2].queue.steal();
      if (task == null) {
        task = fromSubtree(seats, seat % 2 == 1 ? seat + 1 : seat - 1);
      }
    }
    return task;
  }

  private static @Nullable Task fromSubtree(Seat[] seats, int root) {
    for (int first = root, width = 1; first < seats.length; first = 2 * first + 1, width *= 2) {
      for (int seat = first; seat < Math.min(first + width, seats.length); seat++) {
        Task task = seats[seat].queue.steal();
        if (task != null) {
          return task;
        }
      }
    }
    return null;
  }

  private static @Nullable Task fromMostLoaded(Seat[] seats, int thief) {
    Seat victim = null;
    int most = 0;
    for (Seat seat : seats) {
      int load = seat.index == thief ? 0 : seat.queue.size();
      if (load > most) {
        most = load;
        victim = seat;
      }
    }
    return victim == null ? null : victim.queue.steal();
  }
}
