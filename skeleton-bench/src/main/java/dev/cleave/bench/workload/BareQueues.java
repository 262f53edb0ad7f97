package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Form.PLAIN;

import dev.cleave.QueueStrategy;
import dev.cleave.impl.queue.WorkQueue;
import dev.cleave.impl.queue.WorkQueues;

/** Size pushes to one of the scheduler's queues, then as many pops or steals, on one thread. */
final class BareQueues {
  /** The JIT would drop the locks of a queue that no other thread could reach. */
  private static final Object[] ESCAPED = new Object[1];

  private BareQueues() {}

  static Contest<Integer> pushAndPop(Case trial) {
    return through(trial.queue(), trial.count(), false);
  }

  static Contest<Integer> pushAndSteal(Case trial) {
    return through(trial.queue(), trial.count(), true);
  }

  private static Contest<Integer> through(QueueStrategy strategy, int tasks, boolean steal) {
    return Contest.expecting(() -> tasks)
        .cleave(
            PLAIN,
            on -> {
              // A job's queues are as young as the job, which spares them the collector's barriers.
              WorkQueue<Object> queue = WorkQueues.create(strategy, null);
              ESCAPED[0] = queue;
              for (int i = 0; i < tasks; i++) {
                queue.push(new Object());
              }
              int taken = 0;
              while ((steal ? queue.steal() : queue.pop()) != null) {
                taken++;
              }
              return taken;
            });
  }
}
