package dev.cleave.bench.workload;

import static dev.cleave.bench.workload.Contest.expect;
import static dev.cleave.bench.workload.Form.PLAIN;
import static dev.cleave.bench.workload.Peer.JDK_PARALLEL;

import dev.cleave.bench.io.Names;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** {@code Parallel.sort} beside {@code Arrays.parallelSort}. A case's variant is its input. */
public final class LibrarySorts {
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

    public int[] generate(int size) {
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

  private LibrarySorts() {}

  static Contest<int[]> ints(Case trial) {
    int[] input = input(trial);
    int[] values = input.clone();
    long fingerprint = fingerprint(input);
    return Contest.<int[]>checkedBy(sorted -> checkSorted(sorted, fingerprint))
        .resetBy(pool -> System.arraycopy(input, 0, values, 0, input.length))
        .cleave(PLAIN, on -> inPlace(values, on.parallel()::sort))
        .peer(JDK_PARALLEL, () -> inPlace(values, Arrays::parallelSort));
  }

  static Contest<Integer[]> objects(Case trial) {
    int[] input = input(trial);
    Integer[] boxed = Arrays.stream(input).boxed().toArray(Integer[]::new);
    Integer[] values = boxed.clone();
    long fingerprint = fingerprint(input);
    Comparator<Integer> order = Integer::compare;
    return Contest.<Integer[]>checkedBy(
            sorted ->
                checkSorted(Arrays.stream(sorted).mapToInt(value -> value).toArray(), fingerprint))
        .resetBy(pool -> System.arraycopy(boxed, 0, values, 0, boxed.length))
        .cleave(PLAIN, on -> inPlace(values, all -> on.parallel().sort(all, order)))
        .peer(JDK_PARALLEL, () -> inPlace(values, all -> Arrays.parallelSort(all, order)));
  }

  private static int[] input(Case trial) {
    return Names.parse(Input.class, "input", trial.variant()).generate(trial.count());
  }

  private static <A> A inPlace(A array, Consumer<A> sort) {
    sort.accept(array);
    return array;
  }

  // Sorting a copy with the JDK would warm the peer's code in our JVM, and double each fork's time.
  private static void checkSorted(int[] values, long fingerprint) {
    for (int i = 1; i < values.length; i++) {
      if (values[i - 1] > values[i]) {
        throw new IllegalStateException("not sorted at index " + i);
      }
    }
    expect(fingerprint, fingerprint(values));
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
}
