package dev.cleave.bench.lab;

import dev.cleave.Parallel;
import dev.cleave.Schedule;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.workload.LoopSample;
import dev.cleave.bench.workload.Sample;
import dev.cleave.bench.workload.Workload;
import dev.cleave.samples.RangeSum;
import dev.cleave.samples.patterns.EpccLoop;
import dev.cleave.samples.patterns.SpawnFibonacci;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Phaser;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Makes a case of a companion pattern ready to time. */
public final class PatternContestants {
  /** The workloads. The variant of a loop is its schedule, and of a sort its {@link Input}. */
  public enum Pattern {
    /** One repetition. */
    EPCC1,
    EPCC2,
    /** Fills size ints. */
    FOR_EACH,
    /** Adds up size ints. */
    REDUCE,
    SORT_INTS,
    SORT_OBJECTS,
    /** fib(size) with no cut-off. */
    SPAWN,
    /** A region that passes size barriers. */
    REGION;

    @Override
    public String toString() {
      return Names.of(this);
    }
  }

  /** What is sorted. */
  public enum Input {
    RANDOM,
    SORTED,
    REVERSED,
    /** 16 values from all over the range. */
    FEW_VALUED,
    /** Below 50,000. */
    NARROW,
    /** As many values of each bit length. */
    SKEWED;

    int[] generate(int size) {
      SplittableRandom random = new SplittableRandom(1);
      int[] few = random.ints(16).toArray();
      IntUnaryOperator value =
          switch (this) {
            case RANDOM -> i -> random.nextInt();
            case SORTED -> i -> i;
            case REVERSED -> i -> size - i;
            case FEW_VALUED -> i -> few[random.nextInt(few.length)];
            case NARROW -> i -> random.nextInt(50_000);
            case SKEWED -> i -> random.nextInt() >>> random.nextInt(1, Integer.SIZE);
          };
      return IntStream.range(0, size).map(value).toArray();
    }

    @Override
    public String toString() {
      return Names.of(this);
    }
  }

  private PatternContestants() {}

  static Contestant<?> of(Pattern pattern, Case trial, Parallel parallel) {
    int size = Integer.parseInt(trial.size());
    boolean ours = trial.peer() == Peer.CLEAVE;
    return switch (pattern) {
      case EPCC1 -> epcc(LoopSample.EPCC1, trial, parallel);
      case EPCC2 -> epcc(LoopSample.EPCC2, trial, parallel);
      case FOR_EACH ->
          filling(
              size,
              loop(
                  size, trial, ours ? Schedule.parse(trial.variant()) : Schedule.auto(), parallel));
      case REDUCE -> summing(size, ours, parallel);
      case SORT_INTS ->
          sortingInts(input(trial, size), ours ? parallel::sort : Arrays::parallelSort);
      case SORT_OBJECTS -> sortingObjects(input(trial, size), ours, parallel);
      case SPAWN -> spawning(Sample.FIB.workload(trial.size(), 1), trial, parallel);
      case REGION -> meeting(size, trial, parallel);
    };
  }

  /** Gives the patterns' call sites other lambdas to see, as a real program would. */
  static void runOtherPatterns(Parallel parallel) {
    int[] values = new int[20_000];
    for (int round = 0; round < 20; round++) {
      parallel.forEach(0, values.length, i -> values[i] = i);
      parallel.forEach(0, values.length, i -> values[i] ^= 1);
      parallel.forEach(0, values.length, i -> values[i]--);
      parallel.reduce(0, values.length, (lo, hi) -> values[lo], Math::max);
      parallel.reduce(0, values.length, (lo, hi) -> (double) hi, Double::sum);
      parallel.invoke(() -> values[0]++, () -> values[1]++, () -> values[2]++);
    }
  }

  private static Consumer<IntConsumer> loop(
      int size, Case trial, Schedule schedule, Parallel parallel) {
    return switch (trial.peer()) {
      case CLEAVE -> body -> parallel.forEach(0, size, schedule, body);
      case SERIAL -> body -> IntStream.range(0, size).forEach(body);
      default -> body -> IntStream.range(0, size).parallel().forEach(body);
    };
  }

  private static Contestant<Long> epcc(LoopSample sample, Case trial, Parallel parallel) {
    EpccLoop epcc = sample.create();
    Schedule schedule = sample.schedule(trial.peer() == Peer.CLEAVE ? trial.variant() : "auto");
    Consumer<IntConsumer> loop = loop(EpccLoop.N, trial, schedule, parallel);
    long[] runs = {0};
    Supplier<Long> work =
        () -> {
          loop.accept(epcc::iterate);
          return ++runs[0];
        };
    return new Contestant<>(work, repetitions -> sample.check(epcc.sum(), repetitions));
  }

  private static Contestant<Integer> filling(int size, Consumer<IntConsumer> loop) {
    int[] values = new int[size];
    int[] runs = {0};
    Supplier<Integer> work =
        () -> {
          int run = ++runs[0];
          loop.accept(i -> values[i] = values[i] + 3);
          return run;
        };
    return new Contestant<>(
        work,
        run -> Workload.expect(true, Arrays.stream(values).allMatch(value -> value == 3 * run)));
  }

  private static Contestant<Long> summing(int size, boolean ours, Parallel parallel) {
    int[] values = IntStream.rangeClosed(1, size).toArray();
    Supplier<Long> work =
        ours
            ? () ->
                parallel.reduce(0, size, (from, to) -> RangeSum.serial(values, from, to), Long::sum)
            : () -> Arrays.stream(values).parallel().asLongStream().sum();
    return new Contestant<>(work, sum -> Workload.expect(size * (size + 1L) / 2, sum));
  }

  private static int[] input(Case trial, int size) {
    return Names.parse(Input.class, "input", trial.variant()).generate(size);
  }

  private static Contestant<int[]> sortingInts(int[] input, Consumer<int[]> sort) {
    int[] values = input.clone();
    long fingerprint = fingerprint(input);
    Supplier<int[]> work =
        () -> {
          sort.accept(values);
          return values;
        };
    return new Contestant<>(
        () -> System.arraycopy(input, 0, values, 0, input.length),
        work,
        sorted -> checkSorted(sorted, fingerprint));
  }

  private static Contestant<Integer[]> sortingObjects(
      int[] input, boolean ours, Parallel parallel) {
    Integer[] boxed = Arrays.stream(input).boxed().toArray(Integer[]::new);
    Integer[] values = boxed.clone();
    long fingerprint = fingerprint(input);
    Comparator<Integer> order = Integer::compare;
    Supplier<Integer[]> work =
        () -> {
          if (ours) {
            parallel.sort(values, order);
          } else {
            Arrays.parallelSort(values, order);
          }
          return values;
        };
    return new Contestant<>(
        () -> System.arraycopy(boxed, 0, values, 0, boxed.length),
        work,
        sorted ->
            checkSorted(Arrays.stream(sorted).mapToInt(value -> value).toArray(), fingerprint));
  }

  // Sorting a copy with the JDK would warm the peer's code in our JVM, and double each fork's time.
  private static void checkSorted(int[] values, long fingerprint) {
    for (int i = 1; i < values.length; i++) {
      if (values[i - 1] > values[i]) {
        throw new IllegalStateException("not sorted at index " + i);
      }
    }
    Workload.expect(fingerprint, fingerprint(values));
  }

  /** Returns a hash of the values that does not depend on their order. */
  private static long fingerprint(int[] values) {
    long sum = 0;
    for (int value : values) {
      long mixed = value * 0x9E3779B97F4A7C15L;
      sum += mixed ^ (mixed >>> 29);
    }
    return sum;
  }

  @SuppressWarnings("unchecked") // fib's result is a Long.
  private static <R> Contestant<R> spawning(Workload<?, R> fib, Case trial, Parallel parallel) {
    int n = Integer.parseInt(trial.size());
    ForkJoinPool peer = new ForkJoinPool(trial.workers());
    Supplier<R> work =
        trial.peer() == Peer.CLEAVE
            ? () -> (R) (Long) SpawnFibonacci.fib(parallel, n)
            : () -> peer.invoke(fib.recursiveTask());
    return new Contestant<>(work, fib::check);
  }

  /** The peer is a parallel stream of as many members, with a {@link Phaser} as their barrier. */
  private static Contestant<int[]> meeting(int barriers, Case trial, Parallel parallel) {
    int members = trial.workers();
    Supplier<int[]> work =
        () -> {
          int[] passed = new int[members];
          if (trial.peer() == Peer.CLEAVE) {
            parallel.region(
                members, member -> passed[member.id()] = pass(barriers, member::barrier));
          } else {
            Phaser phaser = new Phaser(members);
            // The first is where the team meets, as a region's has before it begins.
            IntStream.range(0, members)
                .parallel()
                .forEach(id -> passed[id] = pass(barriers + 1, phaser::arriveAndAwaitAdvance) - 1);
          }
          return passed;
        };
    return new Contestant<>(
        work, passed -> Workload.expect(members * (barriers + 1), Arrays.stream(passed).sum()));
  }

  /** Returns one more than the barriers passed, so that a member who never came shows. */
  private static int pass(int barriers, Runnable barrier) {
    for (int i = 0; i < barriers; i++) {
      barrier.run();
    }
    return barriers + 1;
  }
}
