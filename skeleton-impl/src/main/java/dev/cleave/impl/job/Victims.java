package dev.cleave.impl.job;

import dev.cleave.StealPolicy;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The steal policies. Each looks at every other seat before it gives up. */
final class Victims {
  private Victims() {}

  /** Any thread. Returns the oldest task of the seat that {@code policy} picks, or null. */
  static @Nullable Task steal(StealPolicy policy, Seat[] seats, int thief) {
    return switch (policy) {
      case RANDOM -> fromAny(seats, thief);
      case HIERARCHICAL -> fromNearest(seats, thief);
      case MOST_LOADED -> fromMostLoaded(seats, thief);
    };
  }

  private static @Nullable Task fromAny(Seat[] seats, int thief) {
    int others = seats.length - 1;
    int first = others > 1 ? ThreadLocalRandom.current().nextInt(others) : 0;
    Task task = null;
    for (int i = 0; i < others && task == null; i++) {
      task = seats[(thief + 1 + (first + i) % others) % seats.length].queue.steal();
    }
    return task;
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
