package dev.cleave.impl.job;

import dev.cleave.impl.kernel.Kernel;
import dev.cleave.impl.queue.WorkQueue;
import org.jspecify.annotations.Nullable;

/**
 * A place for one worker in a job. The queue stays when its worker leaves, for thieves or for the
 * next worker, so a thread can leave between any two tasks.
 */
final class Seat {
  final int index;
  final WorkQueue<Task> queue;

  /** The kernel of the present or last worker. */
  volatile @Nullable Kernel kernel;

  /** The job's first task, until the first worker takes it. Passing a queue would cost fences. */
  @Nullable Task root;

  /** Guarded by the team. */
  boolean taken;

  /** Whether the seat's worker is a pool thread with no task, which may be about to leave. */
  private volatile boolean spare;

  // Written by the seat's worker. Exact for whoever has seen it leave.
  long leaves;
  long divides;
  long tasks;
  long steals;
  double progress;

  Seat(int index, WorkQueue<Task> queue) {
    this.index = index;
    this.queue = queue;
  }

  /** The seat's worker only. Returns the seat's newest task, or null. */
  @Nullable Task pop() {
    Task first = root;
    if (first == null) {
      return queue.pop();
    }
    root = null;
    return first;
  }

  /** The seat's worker only. It costs a fence only when it changes something. */
  void setSpare(boolean now) {
    if (spare != now) {
      spare = now;
    }
  }

  boolean isSpare() {
    return spare;
  }

  /** Any thread. Brings the seat's worker to a checkpoint, with its frames turned into tasks. */
  void alert() {
    Kernel running = kernel;
    if (running != null) {
      running.alert();
    }
  }

  /** Any thread. Returns whether the seat's worker has yet to answer an alert. */
  boolean isAlerted() {
    Kernel running = kernel;
    return running != null && running.isAlerted();
  }
}
