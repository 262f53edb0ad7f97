package dev.cleave.impl.patterns.collections;

import static java.util.Objects.checkFromToIndex;
import static java.util.Objects.checkIndex;
import static java.util.stream.Collectors.toUnmodifiableSet;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.RandomAccess;
import java.util.Set;
import java.util.Vector;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A copy of a list with random access, or a range of that copy, which workers read with no lock.
 * Its {@code set} changes the list too.
 */
final class ListCopy<T extends @Nullable Object> extends AbstractList<T> implements RandomAccess {
  /** The spliterators of lists that keep their items in an array. */
  @SuppressWarnings("JdkObsolete") // Only its spliterator's class is wanted.
  private static final Set<Class<?>> ARRAY_READERS =
      Stream.<List<?>>of(
              new ArrayList<>(), new ArrayList<>().subList(0, 0), new Vector<>(), Arrays.asList())
          .map(list -> list.spliterator().getClass())
          .collect(toUnmodifiableSet());

  private static final Class<?> SYNCHRONIZED =
      Collections.synchronizedList(new ArrayList<>()).getClass();

  private final List<T> original;
  private final T[] items;

  /** If the caller holds the list's lock: the indices that it has yet to set there. */
  private final boolean @Nullable [] unwritten;

  private final int from;
  private final int to;

  private ListCopy(List<T> original, T[] items, boolean @Nullable [] unwritten, int from, int to) {
    this.original = original;
    this.items = items;
    this.unwritten = unwritten;
    this.from = from;
    this.to = to;
  }

  /**
   * Returns whether a list that is not plain should be copied. A wrapper over an array may hide a
   * lock, and is cheap to copy. One that computes its items may be far larger than the heap.
   */
  static boolean isNeededFor(List<?> list) {
    return Thread.holdsLock(list)
        || list.getClass() == SYNCHRONIZED
        || ARRAY_READERS.contains(list.spliterator().getClass());
  }

  /** The caller's thread only. */
  static <T extends @Nullable Object> ListCopy<T> of(List<T> list) {
    @SuppressWarnings("unchecked") // The array never reaches the program.
    T[] items = (T[]) list.toArray();
    boolean[] unwritten = Thread.holdsLock(list) ? new boolean[items.length] : null;
    return new ListCopy<>(list, items, unwritten, 0, items.length);
  }

  @Override
  public T get(int index) {
    return items[from + checkIndex(index, size())];
  }

  @Override
  public T set(int index, T item) {
    T old = get(index);
    if (unwritten != null) {
      unwritten[from + index] = true;
    } else {
      original.set(from + index, item);
    }
    items[from + index] = item;
    return old;
  }

  @Override
  public int size() {
    return to - from;
  }

  @Override
  public List<T> subList(int start, int end) {
    checkFromToIndex(start, end, size());
    return new ListCopy<>(original, items, unwritten, from + start, from + end);
  }

  /** The caller's thread only, after the loop. */
  void writeBack() {
    for (int i = 0; unwritten != null && i < unwritten.length; i++) {
      if (unwritten[i]) {
        original.set(i, items[i]);
      }
    }
  }
}
