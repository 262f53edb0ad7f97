package dev.cleave.impl.kernel;

import java.util.function.Supplier;

/** The worker that a kernel belongs to. The kernel calls it on the worker's own thread. */
public interface Owner {
  /** Hears what a lambda threw, perhaps with the heap full. */
  void failed(Throwable thrown, Lambda lambda, int depth, Object problem);

  /**
   * Queues the second of a frame's two children, and returns where to get the frame's join, should
   * the child not be taken back.
   */
  Supplier<Join> queueSecond(Object problem, int depth, Object second);

  /** Takes back the task queued last. Returns false if it has been stolen. */
  boolean takeBack();
}
