package dev.cleave.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What makes Cleave's sort of an array take all that {@link List#sort} takes. */
public final class Sorts {
  private Sorts() {}

  /** Returns {@code order}, or for null the natural order. */
  @SuppressWarnings("unchecked") // As in the JDK, an item that is not Comparable fails the sort.
  public static <T extends @Nullable Object> Comparator<? super T> orNatural(
      @Nullable Comparator<? super T> order) {
    return order != null ? order : (Comparator<T>) Comparator.naturalOrder();
  }

  /** Sorts a copy of the items, and writes them back unless the list has changed meanwhile. */
  public static <T extends @Nullable Object> void sort(
      List<T> list, @Nullable Comparator<? super T> order, Consumer<T[]> sortArray) {
    ListIterator<T> places = list.listIterator(); // Made now, so that it notices a change.
    @SuppressWarnings("unchecked") // The array never reaches the program.
    T[] items = (T[]) list.toArray();
    sortArray.accept(items);
    if (list instanceof CopyOnWriteArrayList) { // Its iterators cannot set, and each set copies it.
      replaceAll(list, places, items);
    } else if (items.length > 0 && !setAll(list, places, items)) {
      // Only the list knows whether it can be sorted: a view of a copy-on-write list can.
      list.sort(order);
    }
  }

  /** Returns false, with nothing changed, if {@code places} cannot set. */
  private static <T extends @Nullable Object> boolean setAll(
      List<T> list, ListIterator<T> places, T[] items) {
    synchronized (list) { // The lock of a synchronized list, whose other users see no half sort.
      checkSize(list, items);
      places.next();
      try {
        places.set(items[0]);
      } catch (UnsupportedOperationException cannotSet) {
        return false;
      }
      for (int i = 1; i < items.length; i++) {
        places.next();
        places.set(items[i]);
      }
      return true;
    }
  }

  private static <T extends @Nullable Object> void replaceAll(
      List<T> list, Iterator<T> snapshot, T[] items) {
    Iterator<T> sorted = Arrays.asList(items).iterator();
    list.replaceAll(
        present -> {
          checkSize(list, items);
          if (!snapshot.hasNext() || snapshot.next() != present) {
            throw changed();
          }
          return sorted.next();
        });
    if (sorted.hasNext()) { // It was emptied, so nothing above has run.
      throw changed();
    }
  }

  private static ConcurrentModificationException changed() {
    return new ConcurrentModificationException("the list changed while it was sorted");
  }

  private static void checkSize(List<?> list, @Nullable Object[] items) {
    if (list.size() != items.length) {
      throw changed();
    }
  }
}
