package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Contest.expect;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Peer.FORK_JOIN;
import static dev.cleave.bench.workload.Peer.SERIAL;

import com.google.common.base.Suppliers;
import dev.cleave.bench.io.GraphInput;
import dev.cleave.bench.workload.Contest.Shown;
import dev.cleave.samples.Knapsack;
import dev.cleave.samples.Knapsack.Item;
import dev.cleave.samples.Knapsack.Packing;
import dev.cleave.samples.MaxClique;
import dev.cleave.samples.MaxClique.Clique;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The searches by branch and bound, whose base is a serial solver. */
final class Optima {
  /** The levels of a clique's search at which the peer makes tasks. */
  private static final int FORKED_LEVELS = 3;

  private Optima() {}

  static Contest<Optional<Clique>> clique(Case trial) {
    GraphInput.Graph input = GraphInput.load(trial.size());
    MaxClique graph = new MaxClique(input.edges());
    Function<Optional<Clique>, List<Integer>> members =
        found -> found.map(graph::verticesOf).orElse(List.of());
    Supplier<Optional<Clique>> serial =
        () -> OneThread.best(Clique::size, out -> graph.serial(graph.empty(), out));
    Supplier<Integer> largest = Suppliers.memoize(() -> serial.get().orElseThrow().size());
    return Contest.<Optional<Clique>>checkedBy(
            found -> checkClique(input.edges(), members.apply(found), largest.get()))
        .skeleton(PLAIN, at -> graph.search(), graph::empty)
        .peer(SERIAL, serial)
        .task(FORK_JOIN, at -> cliqueTask(graph))
        .shownAs(found -> show(members.apply(found), input.warnings()));
  }

  private static void checkClique(List<BitSet> edges, List<Integer> vertices, int largest) {
    expect(largest, vertices.size());
    for (int vertex : vertices) {
      expect(vertices.size() - 1L, vertices.stream().filter(edges.get(vertex)::get).count());
    }
  }

  private static Shown show(List<Integer> vertices, List<String> warnings) {
    List<Integer> fromOne = vertices.stream().map(vertex -> vertex + 1).toList();
    return new Shown(vertices.size(), Map.of("vertices", fromOne), warnings);
  }

  private static ForkJoinTask<Optional<Clique>> cliqueTask(MaxClique graph) {
    class Forked extends SharedBound<Clique> {
      @Override
      long scoreOf(Clique clique) {
        return clique.size();
      }

      @Override
      void search(Clique clique) {
        if (wants(clique.bound())) {
          graph.serial(clique, this);
        }
      }

      @Override
      @Nullable List<Clique> split(Clique clique, int depth) {
        if (depth >= FORKED_LEVELS || clique.bound() <= best || clique.isFinished()) {
          return null;
        }
        List<Clique> children = new ArrayList<>();
        graph.grow(clique, child -> child.bound() > best && children.add(child));
        return children;
      }
    }
    return new Forked().taskFor(graph.empty());
  }

  /**
   * Items whose value is their weight and a little more, which leaves the bound little to prune.
   */
  static Contest<Optional<Packing>> knapsack(Case trial) {
    int size = Sizes.parse(trial.size(), 10_000, "more takes too long");
    Item[] items =
        Knapsack.densestFirst(
            new SplittableRandom(1)
                .ints(size, 1, 1000)
                .mapToObj(weight -> new Item(weight, weight + 100))
                .toList());
    int capacity = Arrays.stream(items).mapToInt(Item::weight).sum() / 2;
    Packing empty = Packing.empty(items, capacity);
    Supplier<Long> most = Suppliers.memoize(() -> byTable(items, capacity));
    Function<Optional<Packing>, Long> value = found -> found.map(Packing::value).orElse(0L);
    return Contest.<Optional<Packing>>checkedBy(found -> expect(most.get(), value.apply(found)))
        .skeleton(PLAIN, at -> Knapsack.search(items), () -> empty)
        .peer(
            SERIAL, () -> OneThread.best(Packing::value, out -> Knapsack.serial(items, empty, out)))
        .task(FORK_JOIN, at -> packingTask(items, empty))
        .shownAs(value.andThen(Shown::of));
  }

  private static long byTable(Item[] items, int capacity) {
    long[] best = new long[capacity + 1];
    for (Item item : items) {
      for (int room = capacity; room >= item.weight(); room--) {
        best[room] = Math.max(best[room], best[room - item.weight()] + item.value());
      }
    }
    return best[capacity];
  }

  private static ForkJoinTask<Optional<Packing>> packingTask(Item[] items, Packing empty) {
    return new SharedBound<Packing>() {
      @Override
      long scoreOf(Packing packing) {
        return packing.value();
      }

      @Override
      void search(Packing packing) {
        Knapsack.serial(items, packing, this);
      }

      // The work is where the knapsack fills up, so the cut-off goes by the room left, not by
      // depth.
      @Override
      @Nullable List<Packing> split(Packing packing, int depth) {
        if (packing.bound(items) <= best
            || packing.next() == items.length
            || items[packing.next()].weight() > packing.room() / 4) {
          return null;
        }
        return List.of(packing.take(items), packing.skip(items));
      }
    }.taskFor(empty);
  }
}
