package dev.cleave.samples.patterns;

import dev.cleave.Parallel;
import dev.cleave.PerWorker;
import dev.cleave.Schedule;
import java.util.Arrays;

/** A loop by chunk, with scratch state per worker: how often each byte value occurs. */
public final class Histogram {
  private Histogram() {}

  /** Returns the count of each unsigned byte value. */
  public static long[] of(Parallel parallel, byte[] bytes) {
    PerWorker<long[]> partial = PerWorker.of(() -> new long[256]);
    parallel.forEachChunk(
        0,
        bytes.length,
        Schedule.auto(),
        (from, to) -> {
          long[] counts = partial.get();
          for (int i = from; i < to; i++) {
            counts[Byte.toUnsignedInt(bytes[i])]++;
          }
        });
    long[] total = new long[256];
    partial.all().forEach(counts -> Arrays.setAll(total, value -> total[value] + counts[value]));
    return total;
  }
}
