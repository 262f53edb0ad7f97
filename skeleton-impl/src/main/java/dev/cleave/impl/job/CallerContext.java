package dev.cleave.impl.job;

import dev.cleave.ContextCarrier;
import dev.cleave.PoolConfig;
import dev.cleave.SkeletonException;
import org.jspecify.annotations.Nullable;

/** What the thread that started a job lends to the other threads that work on it. */
record CallerContext(@Nullable ClassLoader loader, ContextCarrier.@Nullable Snapshot snapshot) {
  static CallerContext capture(PoolConfig config) {
    ContextCarrier carrier = config.context().orElse(null);
    return new CallerContext(
        Thread.currentThread().getContextClassLoader(), carrier == null ? null : carrier.capture());
  }

  /** Runs {@code work} in this context, and puts the thread's own back. */
  void runWithin(Runnable work) {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    try {
      setLoader(thread, loader);
      if (snapshot == null) {
        work.run();
      } else {
        Once once = new Once(thread, work);
        snapshot.runWithin(once);
        once.checkRan();
      }
    } finally {
      setLoader(thread, own);
    }
  }

  // Some threads, such as the JDK's common pool's, refuse a new loader. Mostly none is needed.
  private static void setLoader(Thread thread, @Nullable ClassLoader loader) {
    if (thread.getContextClassLoader() != loader) {
      thread.setContextClassLoader(loader);
    }
  }

  /**
   * Holds a snapshot to its contract. A seat with two workers, or with none, would hang the job.
   */
  private static final class Once implements Runnable {
    private final Thread thread;
    private final Runnable work;
    private boolean ran;

    Once(Thread thread, Runnable work) {
      this.thread = thread;
      this.work = work;
    }

    @Override
    public void run() {
      if (Thread.currentThread() != thread || ran) {
        throw broken();
      }
      ran = true;
      work.run();
    }

    void checkRan() {
      if (!ran) {
        throw broken();
      }
    }

    private static SkeletonException broken() {
      return new SkeletonException("runWithin must run its work once, on the thread that calls it");
    }
  }
}
