package dev.cleave.bench.suite;

import static dev.cleave.QueueStrategy.LOCK_FREE;

import dev.cleave.QueueStrategy;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.lab.BenchmarkPlan;
import java.util.ArrayList;
import java.util.List;

/**
 * The worker counts and queues that the user asked for. An empty list leaves it to each suite.
 *
 * @param cores the physical cores of this machine
 */
public record Setups(List<Integer> workers, List<QueueStrategy> queues, int cores) {
  List<Integer> workersOr(List<Integer> usual) {
    return workers.isEmpty() ? usual : workers;
  }

  List<QueueStrategy> queuesOr(QueueStrategy... usual) {
    return queues.isEmpty() ? List.of(usual) : queues;
  }

  /** Returns every pool asked for: by default, one of a worker per core with the default queue. */
  List<Sheet> each(BenchmarkPlan plan) {
    return each(plan, queuesOr(LOCK_FREE));
  }

  /** Returns each worker count, for a suite that goes through the queues itself. */
  List<Sheet> eachWorkerCount(BenchmarkPlan plan) {
    return each(plan, List.of(LOCK_FREE));
  }

  private List<Sheet> each(BenchmarkPlan plan, List<QueueStrategy> strategies) {
    List<Sheet> sheets = new ArrayList<>();
    for (int count : workersOr(List.of(cores))) {
      for (QueueStrategy queue : strategies) {
        sheets.add(
            new Sheet(
                plan, count, queue, (count == cores ? "" : ", " + workers(count)) + suffix(queue)));
      }
    }
    return sheets;
  }

  static String suffix(QueueStrategy queue) {
    return queue == LOCK_FREE ? "" : ", " + Names.of(queue);
  }

  static String workers(int count) {
    return count + (count == 1 ? " worker" : " workers");
  }
}
