package dev.cleave.bench.suite;

import dev.cleave.QueueStrategy;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.lab.Case;
import java.util.ArrayList;
import java.util.List;

/**
 * The worker counts and queues that the user asked for. An empty list leaves it to each suite.
 *
 * @param cores the physical cores of this machine
 */
public record Setups(List<Integer> workers, List<QueueStrategy> queues, int cores) {
  /** One pool to measure, and the words that tell it from the others. */
  record Setup(int workers, QueueStrategy queue, String suffix) {
    Case of(Object workload, Object size, int threshold) {
      return Case.of(workload, size, threshold).on(workers, queue);
    }
  }

  List<Integer> workersOr(List<Integer> usual) {
    return workers.isEmpty() ? usual : workers;
  }

  List<QueueStrategy> queuesOr(QueueStrategy... usual) {
    return queues.isEmpty() ? List.of(usual) : queues;
  }

  /** Returns every pool asked for: by default, one of a worker per core with the default queue. */
  List<Setup> each() {
    return each(queuesOr(QueueStrategy.LOCK_FREE));
  }

  /** Returns each worker count, for a suite that goes through the queues itself. */
  List<Setup> eachWorkerCount() {
    return each(List.of(QueueStrategy.LOCK_FREE));
  }

  private List<Setup> each(List<QueueStrategy> strategies) {
    List<Setup> setups = new ArrayList<>();
    for (int count : workersOr(List.of(cores))) {
      for (QueueStrategy queue : strategies) {
        setups.add(
            new Setup(count, queue, (count == cores ? "" : ", " + workers(count)) + suffix(queue)));
      }
    }
    return setups;
  }

  static String suffix(QueueStrategy queue) {
    return queue == QueueStrategy.LOCK_FREE ? "" : ", " + Names.of(queue);
  }

  static String workers(int count) {
    return count + (count == 1 ? " worker" : " workers");
  }
}
