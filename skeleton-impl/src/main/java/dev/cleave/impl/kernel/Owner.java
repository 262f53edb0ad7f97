package dev.cleave.impl.kernel;

/** The worker that a kernel belongs to. The kernel calls it on the worker's own thread. */
public interface Owner {
  /** Hears what a lambda threw, perhaps with the heap full. */
  void failed(Throwable thrown, Lambda lambda, int depth, Object problem);

  /** Queues the second of a join's two children. */
  void queueSecond(Join join);

  /** Takes back the task queued last. Returns false if it has been stolen. */
  boolean takeBack();
}
