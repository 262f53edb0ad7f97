package dev.cleave.bench.lab;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.cleave.CurrentJob;
import dev.cleave.IndexRange;
import dev.cleave.Parallel;
import dev.cleave.Recursion;
import dev.cleave.Skeleton;
import dev.cleave.WorkerPool;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.workload.Workload;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveTask;
import java.util.function.Supplier;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes a case of what an application gives its pool ready to time. */
public final class ApplicationContestants {
  /** The workloads. Each has size items, tasks or leaves. */
  public enum Chore {
    MAP,
    FILTER,
    GROUPING_BY,
    FILTER_HASH_SET,
    FILTER_TREE_VALUES,
    /** Counts the lines of a file by their last character. */
    GROUP_LINES,
    /** Small {@code supplyAsync} calls, all submitted and then all joined. */
    SUPPLY_ASYNC,
    /** Leaves that each sleep for 10 ms. */
    WAITING_LEAVES,
    /** Items of about 0.15 microseconds. */
    FARM;

    @Override
    public String toString() {
      return Names.of(this);
    }
  }

  private static final int MIXING_ROUNDS = 100;

  private ApplicationContestants() {}

  static Contestant<?> of(Chore chore, Case trial, WorkerPool pool) {
    List<Integer> items =
        new ArrayList<>(IntStream.range(0, Integer.parseInt(trial.size())).boxed().toList());
    Parallel parallel = Parallel.on(pool);
    boolean ours = trial.peer() == Peer.CLEAVE;
    Collector<Integer, ?, Map<Integer, List<Integer>>> groups =
        Collectors.groupingBy(n -> n % 1000);
    return switch (chore) {
      case MAP ->
          checked(
              ours
                  ? () -> parallel.map(items, n -> 3L * n)
                  : () -> items.parallelStream().map(n -> 3L * n).toList(),
              items.stream().map(n -> 3L * n).toList());
      case FILTER -> filter(items, parallel, ours);
      case FILTER_HASH_SET -> filter(new HashSet<>(items), parallel, ours);
      case FILTER_TREE_VALUES ->
          filter(new TreeMap<>(Maps.toMap(items, n -> n)).values(), parallel, ours);
      case GROUP_LINES -> groupLines(items, parallel, ours);
      case GROUPING_BY ->
          checked(
              ours
                  ? () -> parallel.collect(items, groups)
                  : () -> items.parallelStream().collect(groups),
              items.stream().collect(groups));
      case SUPPLY_ASYNC -> {
        Executor executor = ours ? pool.executor() : new ForkJoinPool(trial.workers());
        yield checked(() -> supplyAll(items, executor), items.stream().mapToLong(n -> n).sum());
      }
      case WAITING_LEAVES -> {
        ForkJoinPool peer = new ForkJoinPool(trial.workers());
        Skeleton<IndexRange, Long> leaves =
            Recursion.halving(1)
                .foldLong((from, to) -> CurrentJob.blocking(Sleeper::sleep), Long::sum);
        yield checked(
            ours
                ? () -> leaves.solve(new IndexRange(0, items.size()), pool)
                : () -> peer.invoke(new Sleeper(items.size())),
            (long) items.size());
      }
      case FARM -> checked(ours ? () -> farm(items, parallel) : () -> loop(items), loop(items));
    };
  }

  private static <R> Contestant<R> checked(Supplier<R> work, R expected) {
    return new Contestant<>(work, result -> Workload.expect(true, expected.equals(result)));
  }

  private static Contestant<?> filter(Collection<Integer> items, Parallel parallel, boolean ours) {
    return checked(
        ours
            ? () -> parallel.filter(items, n -> n % 3 == 0)
            : () -> items.parallelStream().filter(n -> n % 3 == 0).toList(),
        items.stream().filter(n -> n % 3 == 0).toList());
  }

  private static Contestant<?> groupLines(List<Integer> items, Parallel parallel, boolean ours) {
    List<String> text = Lists.transform(items, n -> "this is line number " + n);
    Collector<String, ?, Map<Character, Long>> counts =
        Collectors.groupingBy(line -> line.charAt(line.length() - 1), Collectors.counting());
    Path file;
    try {
      file = Files.createTempFile("cleave-lines", ".txt");
      file.toFile().deleteOnExit();
      Files.write(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return checked(
        () -> {
          try (Stream<String> lines = Files.lines(file)) {
            return ours
                ? parallel.collect(lines.spliterator(), counts)
                : lines.parallel().collect(counts);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        text.stream().collect(counts));
  }

  private static long supplyAll(List<Integer> items, Executor executor) {
    List<CompletableFuture<Integer>> futures = new ArrayList<>(items.size());
    for (Integer item : items) {
      futures.add(CompletableFuture.supplyAsync(() -> item, executor));
    }
    return futures.stream().mapToLong(CompletableFuture::join).sum();
  }

  private static long farm(List<Integer> items, Parallel parallel) {
    long[] sum = {0};
    parallel.farm(items.iterator(), ApplicationContestants::mix, mixed -> sum[0] += mixed);
    return sum[0];
  }

  private static long loop(List<Integer> items) {
    long sum = 0;
    for (int item : items) {
      sum += mix(item);
    }
    return sum;
  }

  private static long mix(int item) {
    long value = item;
    for (int i = 0; i < MIXING_ROUNDS; i++) {
      value = (value ^ (value >>> 29)) * 0x9E3779B97F4A7C15L;
    }
    return value;
  }

  /** The peer's leaves, which wait under {@code managedBlock}. */
  private static final class Sleeper extends RecursiveTask<Long>
      implements ForkJoinPool.ManagedBlocker {
    private final int leaves;
    private long slept;

    Sleeper(int leaves) {
      this.leaves = leaves;
    }

    static long sleep() throws InterruptedException {
      Thread.sleep(10);
      return 1;
    }

    @Override
    protected Long compute() {
      if (leaves > 1) {
        Sleeper half = new Sleeper(leaves / 2);
        half.fork();
        return new Sleeper(leaves - leaves / 2).compute() + half.join();
      }
      try {
        ForkJoinPool.managedBlock(this);
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
      return slept;
    }

    @Override
    public boolean block() throws InterruptedException {
      slept = sleep();
      return true;
    }

    @Override
    public boolean isReleasable() {
      return slept > 0;
    }
  }
}
