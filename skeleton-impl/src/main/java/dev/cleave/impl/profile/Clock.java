package dev.cleave.impl.profile;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/** The profiler's sense of time. */
interface Clock {
  long nanos();

  /** Returns the processor time that this thread has had, or -1 if that cannot be told. */
  long threadNanos();

  /** Returns the time that passes between two readings in a row. */
  default long cost() {
    int readings = 200;
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 100; round++) {
      long start = nanos();
      for (int i = 1; i < readings; i++) {
        nanos();
      }
      least = Math.min(least, (nanos() - start) / readings);
    }
    return least;
  }

  static Clock system() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return new Clock() {
      @Override
      public long nanos() {
        return System.nanoTime();
      }

      @Override
      public long threadNanos() {
        try {
          return threads.getCurrentThreadCpuTime();
        } catch (UnsupportedOperationException e) {
          return -1;
        }
      }
    };
  }
}
