package dev.cleave.impl.patterns.sorts;

import dev.cleave.impl.patterns.launch.PatternJobs;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The loops of the radix sort over an array of $type$. */
final class $Type$Keys implements Keys {
  /** Fewer values than this do not repay clearing and summing the counts. */
  private static final int RADIX_MINIMUM = 400;

  private final $type$[] values;
  private $type$[] buffer = {};

  private boolean triedBuffer;
  private final int end;

  /** Creates the keys for a sort that touches nothing from {@code end} on. */
  $Type$Keys($type$[] values, int end) {
    this.values = values;
    this.end = end;
  }

  /** Returns a new array, or null if the heap has no room for it beside one of {@code held}. */
  static $type$ @Nullable [] allocateIfRoom(int held, int length) {
    // Where it is plain that there is none, the JVM is spared an error that it may be set to exit
    // on.
    if (((long) held + length) * $Boxed$.BYTES > Runtime.getRuntime().maxMemory()) {
      return null;
    }
    try {
      return new $type$[length];
    } catch (OutOfMemoryError e) {
      return null;
    }
  }

  /**
   * Sorts a range. A buffer starts at index 0, so a range that starts far on is sorted in a copy.
   */
  static void sort(PatternJobs jobs, $type$[] values, int from, int to) {
    $type$[] copy = from > to - from ? allocateIfRoom(values.length, to - from) : null;
    if (copy != null) {
      System.arraycopy(values, from, copy, 0, copy.length);
      sort(jobs, copy, 0, copy.length);
      System.arraycopy(copy, 0, values, from, copy.length);
    } else {
      Keys keys = new $Type$Keys(values, to);
      jobs.calling().inPhases(keys, phase -> RadixSort.sort(phase, keys, from, to));
    }
  }

  @Override
  public long get(int index) {
    return values[index];
  }

  @Override
  public boolean isMonotonic(int from, int to, int sign) {
    $type$ flip = sign >> 1; // Inverting the bits reverses the order.
    for (int i = from + 1; i < to; i++) {
      if ((values[i - 1] ^ flip) > (values[i] ^ flip)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void swapMirrored(int from, int to, int mirror) {
    for (int i = from; i < to; i++) {
      $type$ held = values[i];
      values[i] = values[mirror - i];
      values[mirror - i] = held;
    }
  }

  @Override
  public long[] bounds(int from, int to) {
    $type$ min = $Boxed$.MAX_VALUE;
    $type$ max = $Boxed$.MIN_VALUE;
    for (int i = from; i < to; i++) {
      min = Math.min(min, values[i]);
      max = Math.max(max, values[i]);
    }
    return new long[] {min, max};
  }

  @Override
  public void count(int from, int to, Split split, int[] counts) {
    int mask = counts.length - 1; // Spares the bounds check.
    for (int i = from; i < to; i++) {
      counts[split.digit(values[i]) & mask]++;
    }
  }

  @Override
  public boolean isOneValuePerDigit(
      int from, int to, Split split, long[] examples, boolean[] seen) {
    for (int i = from; i < to; i++) {
      int digit = split.digit(values[i]);
      if (!seen[digit]) {
        seen[digit] = true;
        examples[digit] = values[i];
      } else if (examples[digit] != values[i]) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void fill(int from, int to, long value) {
    Arrays.fill(values, from, to, narrow(value));
  }

  @Override
  public boolean needBuffer() {
    if (!triedBuffer) {
      triedBuffer = true;
      $type$[] made = allocateIfRoom(values.length, end);
      buffer = made != null ? made : buffer;
    }
    return buffer.length > 0;
  }

  @Override
  public void permute(Split split, int[] starts) {
    int[] next = Arrays.copyOf(starts, split.digits());
    int mask = next.length - 1;
    for (int bucket = 0; bucket < next.length; bucket++) {
      while (next[bucket] < starts[bucket + 1]) {
        int here = next[bucket];
        $type$ value = values[here];
        int home = next[split.digit(value) & mask]++;
        values[here] = values[home];
        values[home] = value;
      }
    }
  }

  @Override
  public void scatter(int from, int to, Split split, int[] positions) {
    $type$[] target = buffer;
    int mask = positions.length - 1;
    for (int i = from; i < to; i++) {
      $type$ value = values[i];
      target[positions[split.digit(value) & mask]++] = value;
    }
  }

  private static void move(
      $type$[] source,
      $type$[] target,
      int from,
      int to,
      $type$ least,
      int shift,
      int[] positions) {
    int mask = positions.length - 1;
    for (int i = from; i < to; i++) {
      $type$ value = source[i];
      target[positions[digit(value, least, shift) & mask]++] = value;
    }
  }

  @Override
  public void gather(int from, int to) {
    System.arraycopy(buffer, from, values, from, to - from);
  }

  // Least significant digit first, back and forth between two ranges that fit in the cache.
  @Override
  public void gatherSorted(int from, int to, long min, int shift) {
    // Over wider values than ints, the passes would cost more than comparing.
    if (to - from < RADIX_MINIMUM || shift > Integer.SIZE) {
      gather(from, to);
      sortSerially(from, to);
      return;
    }
    // A pass's table of counts must be well below the bucket's size.
    int widest = Math.min(Integer.SIZE - 3 - Integer.numberOfLeadingZeros(to - from), 12);
    int passes = (shift + widest - 1) / widest;
    int width = (shift + passes - 1) / passes;
    int[][] positions = new int[passes][1 << width];
    countDigits(from, to, narrow(min), width, positions);
    if (passes == 1) {
      fillFromCounts(from, narrow(min), positions[0]);
      return;
    }
    $type$[] source = buffer;
    $type$[] target = values;
    for (int pass = 0; pass < passes; pass++) {
      int[] next = positions[pass];
      for (int digit = 0, position = from; digit < next.length; digit++) {
        position += next[digit];
        next[digit] = position - next[digit];
      }
      move(source, target, from, to, narrow(min), pass * width, next);
      target = source;
      source = target == buffer ? values : buffer;
    }
    if (source == buffer) {
      gather(from, to);
    }
  }

  private void fillFromCounts(int from, $type$ least, int[] counts) {
    int position = from;
    for (int digit = 0; digit < counts.length; digit++) {
      Arrays.fill(values, position, position + counts[digit], least + digit);
      position += counts[digit];
    }
  }

  private void countDigits(int from, int to, $type$ least, int width, int[][] counts) {
    for (int pass = 0; pass < counts.length; pass++) {
      int[] own = counts[pass];
      int mask = own.length - 1;
      int shift = pass * width;
      for (int i = from; i < to; i++) {
        own[digit(buffer[i], least, shift) & mask]++;
      }
    }
  }

  @Override
  public void sortSerially(int from, int to) {
    Arrays.sort(values, from, to);
  }

  @SuppressWarnings("cast") // Needed for one of the types.
  private static $type$ narrow(long value) {
    return ($type$) value;
  }

  @SuppressWarnings("cast")
  private static int digit($type$ value, $type$ least, int shift) {
    return (int) ((value - least) >>> shift);
  }
}
