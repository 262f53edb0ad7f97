package dev.cleave.impl.patterns.collections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The results of consecutive items, on their way into a list. They are kept in short arrays, so
 * that neither growing nor joining copies them. A long array would also be born old, where the
 * garbage collector does work for each single store.
 */
final class ItemBuffer {
  private static final int FIRST_CHUNK = 256;
  private static final int LARGEST_CHUNK = 8192;

  private final List<@Nullable Object[]> full = new ArrayList<>();
  private @Nullable Object[] chunk;
  private int used;

  /** Creates a buffer for a call on so many items. A short map then fills just one array. */
  ItemBuffer(long callSize) {
    chunk = new Object[(int) Math.max(1, Math.min(callSize, FIRST_CHUNK))];
  }

  void add(@Nullable Object item) {
    if (used == chunk.length) {
      beginChunk();
    }
    chunk[used++] = item;
  }

  private void beginChunk() {
    full.add(chunk);
    chunk = new Object[Math.min(2 * chunk.length, LARGEST_CHUNK)];
    used = 0;
  }

  /** Returns a buffer of these items and then the {@code later} ones. It uses up both. */
  ItemBuffer followedBy(ItemBuffer later) {
    if (used > 0) {
      full.add(Arrays.copyOf(chunk, used));
    }
    full.addAll(later.full);
    chunk = later.chunk;
    used = later.used;
    return this;
  }

  /** Returns the items in an unmodifiable list. */
  @SuppressWarnings("unchecked") // The array never reaches the program.
  <R extends @Nullable Object> List<R> toList() {
    @Nullable Object[] all = full.isEmpty() && used == chunk.length ? chunk : joined();
    return Collections.unmodifiableList((List<R>) Arrays.asList(all));
  }

  private @Nullable Object[] joined() {
    int size = used;
    for (@Nullable Object[] each : full) {
      size = Math.addExact(size, each.length);
    }
    @Nullable Object[] all = new Object[size];
    int at = 0;
    for (@Nullable Object[] each : full) {
      System.arraycopy(each, 0, all, at, each.length);
      at += each.length;
    }
    System.arraycopy(chunk, 0, all, at, used);
    return all;
  }
}
