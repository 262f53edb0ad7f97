package dev.cleave.bench.workload;

import dev.cleave.Skeleton;
import dev.cleave.samples.FirstQueens;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;

/** Which placement is found, and how soon, depends on where each worker happens to search. */
record FirstQueensWorkload(int n) implements Workload<List<Integer>, List<Integer>> {
  @Override
  public Skeleton<List<Integer>, List<Integer>> skeleton() {
    return FirstQueens.skeleton(n);
  }

  @Override
  public List<Integer> problem() {
    return List.of();
  }

  @Override
  public Object answer(List<Integer> columns) {
    return columns.size() == n ? columns : "no placement";
  }

  @Override
  public void check(List<Integer> columns) {
    long expected = n == 2 || n == 3 ? 0 : n;
    for (int slope : new int[] {-1, 0, 1}) {
      Workload.expect(
          expected,
          IntStream.range(0, columns.size())
              .map(r -> columns.get(r) + slope * r)
              .distinct()
              .count());
    }
  }

  @Override
  public List<Integer> serial() {
    return search(List.of());
  }

  private List<Integer> search(List<Integer> placed) {
    if (placed.size() == n) {
      return placed;
    }
    for (List<Integer> move : FirstQueens.moves(placed, n)) {
      List<Integer> found = search(move);
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  @Override
  public ForkJoinTask<List<Integer>> recursiveTask() {
    return new Task(n, List.of(), new AtomicReference<>(List.of()));
  }

  private static final class Task extends RecursiveTask<List<Integer>> {
    private final int n;
    private final List<Integer> placed;
    private final AtomicReference<List<Integer>> found;

    Task(int n, List<Integer> placed, AtomicReference<List<Integer>> found) {
      this.n = n;
      this.placed = placed;
      this.found = found;
    }

    @Override
    @SuppressWarnings("NullAway") // The reference never holds null.
    protected List<Integer> compute() {
      if (placed.size() == n) {
        found.set(placed);
      } else if (found.get().isEmpty()) {
        List<Task> children = new ArrayList<>();
        FirstQueens.moves(placed, n).forEach(move -> children.add(new Task(n, move, found)));
        invokeAll(children);
      }
      return found.get();
    }
  }
}
