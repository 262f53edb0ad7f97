package dev.cleave.samples;

import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The 0/1 knapsack by branch and bound: the most valuable items that fit a weight limit. */
public final class Knapsack {
  private Knapsack() {}

  /** An item, whose weight is above 0. */
  public record Item(int weight, int value) implements Serializable {}

  /**
   * The choices about the first {@code next} items. The next one fits, if there is one.
   *
   * @param room the weight that may still be added
   * @param before the choices before the last item that was taken, which is the one at its {@code
   *     next}
   */
  public record Packing(int next, long room, long value, @Nullable Packing before)
      implements Serializable {
    /** Returns the knapsack with nothing in it. */
    public static Packing empty(Item[] items, long capacity) {
      return from(items, 0, capacity, 0, null);
    }

    private static Packing from(
        Item[] items, int next, long room, long value, @Nullable Packing before) {
      while (next < items.length && items[next].weight > room) {
        next++;
      }
      return new Packing(next, room, value, before);
    }

    /** Returns this with the next item taken. */
    public Packing take(Item[] items) {
      return from(items, next + 1, room - items[next].weight, value + items[next].value, this);
    }

    /** Returns this with the next item left out. */
    public Packing skip(Item[] items) {
      return from(items, next + 1, room, value, before);
    }

    /** Returns the value if the first item that does not fit could be cut. None can be higher. */
    public long bound(Item[] items) {
      long left = room;
      long most = value;
      int i = next;
      for (; i < items.length && items[i].weight <= left; i++) {
        left -= items[i].weight;
        most += items[i].value;
      }
      return i < items.length ? most + left * items[i].value / items[i].weight : most;
    }
  }

  /** Returns the items in the order that the search needs: the most value for its weight first. */
  public static Item[] densestFirst(List<Item> items) {
    return items.stream()
        .sorted((a, b) -> Long.compare((long) b.value * a.weight, (long) a.value * b.weight))
        .toArray(Item[]::new);
  }

  /** Returns the search over {@link #densestFirst} items. Its problem is the empty knapsack. */
  public static Skeleton<Packing, Optional<Packing>> search(Item[] items) {
    Recursion<Packing> packings =
        Recursion.of(
            (packing, out) -> {
              out.accept(packing.take(items));
              out.accept(packing.skip(items));
            },
            packing -> packing.next == items.length);
    return packings.maximize(
        packing -> packing.next == items.length,
        packing -> (double) packing.value,
        packing -> (double) packing.bound(items));
  }
}
