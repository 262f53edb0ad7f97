package dev.cleave.bench.lab;

import dev.cleave.DivideAndConquer;
import dev.cleave.bench.workload.Peer;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveTask;

/** Prints fib(5), and the nanoseconds from entering main to having it. JMH would warm the JVM. */
public final class ColdStart {
  private ColdStart() {}

  /** Takes a {@link Peer}'s name. */
  public static void main(String[] args) {
    long start = System.nanoTime();
    long result = args[0].equals("CLEAVE") ? OnCleave.fib(5) : OnForkJoin.fib(5);
    long nanos = System.nanoTime() - start;
    System.out.println(result);
    System.out.println(nanos);
  }

  // Classes of their own, so that nothing is loaded before the clock starts.
  private static final class OnCleave {
    static long fib(int problem) {
      return new DivideAndConquer<Integer, Long>(
              n -> List.of(n - 1, n - 2),
              r -> r.get(0) + r.get(1),
              n -> (long) n,
              n -> n < 2,
              problem)
          .compute();
    }
  }

  private static final class OnForkJoin extends RecursiveTask<Long> {
    private final int n;

    OnForkJoin(int n) {
      this.n = n;
    }

    static long fib(int n) {
      return ForkJoinPool.commonPool().invoke(new OnForkJoin(n));
    }

    @Override
    protected Long compute() {
      if (n < 2) {
        return (long) n;
      }
      OnForkJoin forked = new OnForkJoin(n - 2);
      forked.fork();
      return new OnForkJoin(n - 1).compute() + forked.join();
    }
  }
}
