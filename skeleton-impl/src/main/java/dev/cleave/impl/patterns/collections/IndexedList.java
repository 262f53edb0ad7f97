package dev.cleave.impl.patterns.collections;

import com.google.common.collect.ImmutableList;
import dev.cleave.impl.jit.PerClass;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.RandomAccess;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Says when a list may be read by index, and makes one that may for a loop's schedule.
 *
 * <p>A list is <em>plain</em> if its {@code get} does just what its spliterator does. Random access
 * is not enough: a synchronized list's {@code get} takes a lock that the caller may hold, and a
 * copy-on-write list's sees changes that its stream would not. Any wrapper may hide either.
 */
final class IndexedList {
  private static final Set<Class<?>> JDK_LISTS =
      Set.of(
          new ArrayList<>().subList(0, 0).getClass(),
          Arrays.asList().getClass(),
          Collections.nCopies(2, 0).getClass());

  private static final PerClass<Boolean> IS_PLAIN =
      new PerClass<>() {
        @Override
        protected Boolean create(Class<?> type) {
          // The spliterator that List gives a list with random access only calls get.
          return JDK_LISTS.contains(type)
              || ImmutableList.class.isAssignableFrom(type)
              || (RandomAccess.class.isAssignableFrom(type)
                  && Origin.authorOf(type, "spliterator") == List.class);
        }
      };

  /** Whether a plain list's views check it for changes just as its spliterator does. */
  private static final PerClass<Boolean> HAS_CHECKING_VIEWS =
      new PerClass<>() {
        @Override
        protected Boolean create(Class<?> type) {
          Class<?> author = Origin.authorOf(type, "subList", int.class, int.class);
          return AbstractList.class.isAssignableFrom(author) && Origin.isJdkCollection(author);
        }
      };

  private IndexedList() {}

  /** The caller's thread only. Returns whether {@code items} is a plain list. */
  static boolean isPlain(Collection<?> items) {
    return items.getClass() == ArrayList.class
        || (IS_PLAIN.get(items.getClass()) && !Thread.holdsLock(items));
  }

  /** Returns whether a list that is read by index only hands over items that it has stored. */
  static boolean isStored(List<?> list) {
    return list.getClass() == ArrayList.class
        || list instanceof ImmutableList
        || list instanceof ListCopy
        || (Origin.isJdkCollection(list.getClass()) && IS_PLAIN.get(list.getClass()));
  }

  /** Returns all of a collection's items, read on this thread. */
  @SuppressWarnings("unchecked") // The array never reaches the program.
  static <T extends @Nullable Object> List<T> copyOf(Collection<T> items) {
    if (items instanceof List) {
      return Arrays.asList((T[]) items.toArray());
    }
    // Another's array may be in a different order from its stream, as a WeakHashMap's is.
    return items.stream().toList();
  }

  /**
   * Returns a check that throws {@link ConcurrentModificationException} if {@code items} is
   * fail-fast and has changed since now.
   */
  static Runnable watch(Collection<?> items) {
    if (items instanceof List<?> list && isPlain(list)) {
      // Any use of a view checks its list. An iterator would compute an item of a lazy one.
      List<?> view = HAS_CHECKING_VIEWS.get(list.getClass()) ? list.subList(0, 0) : List.of();
      int size = list.size();
      return () -> {
        // A stream would have run off the end of any list that has shrunk.
        if (!view.isEmpty() || list.size() < size) {
          throw new ConcurrentModificationException();
        }
      };
    }
    Iterator<?> witness = items.iterator();
    return witness.hasNext() ? witness::next : () -> {};
  }

  /**
   * Runs {@code loop} over the list, or over a copy where {@code get} would be slow, take a lock or
   * see what a stream does not. Fails as a stream does if the list changes meanwhile.
   */
  static <T extends @Nullable Object> void read(List<T> list, Consumer<List<T>> loop) {
    Runnable checkForChanges = watch(list);
    if (!(list instanceof RandomAccess)) {
      loop.accept(new ArrayList<>(list));
    } else if (!isPlain(list) && ListCopy.isNeededFor(list)) {
      ListCopy<T> copy = ListCopy.of(list);
      try {
        loop.accept(copy);
      } finally {
        copy.writeBack();
      }
    } else {
      int size = list.size();
      try {
        loop.accept(list);
      } catch (IndexOutOfBoundsException e) {
        throw list.size() < size ? new ConcurrentModificationException(e) : e;
      }
    }
    checkForChanges.run();
  }
}
