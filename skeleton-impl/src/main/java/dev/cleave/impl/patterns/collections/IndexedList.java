package dev.cleave.impl.patterns.collections;

import com.google.common.collect.ImmutableList;
import dev.cleave.impl.jit.PerClass;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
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
  private static final Set<Class<?>> OVER_ARRAYS =
      Set.of(new ArrayList<>().subList(0, 0).getClass(), Arrays.asList().getClass());

  private static final PerClass<Boolean> IS_PLAIN =
      new PerClass<>() {
        @Override
        protected Boolean create(Class<?> type) {
          // The spliterator that List gives a list with random access only calls get.
          return OVER_ARRAYS.contains(type)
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
          return AbstractList.class.isAssignableFrom(author)
              && author.getPackageName().equals("java.util");
        }
      };

  private IndexedList() {}

  /** The caller's thread only. Returns whether {@code items} is a plain list. */
  static boolean isPlain(Collection<?> items) {
    return items.getClass() == ArrayList.class
        || (IS_PLAIN.get(items.getClass()) && !Thread.holdsLock(items));
  }

  /** Returns all of a collection's items, read on this thread. */
  static <T extends @Nullable Object> List<T> copyOf(Collection<T> items) {
    List<T> copy = new ArrayList<>(items.size());
    items.spliterator().forEachRemaining(copy::add);
    return copy;
  }

  /**
   * Returns a check that throws {@link ConcurrentModificationException} if {@code items} is
   * fail-fast and has changed since now.
   */
  static Runnable watch(Collection<?> items) {
    if (items instanceof List<?> list && isPlain(list)) {
      // An empty view, since an iterator would compute an item of a lazy list.
      List<?> view = HAS_CHECKING_VIEWS.get(list.getClass()) ? list.subList(0, 0) : List.of();
      return () -> {
        int unused = view.size();
      };
    }
    Iterator<?> witness = items.iterator();
    return witness.hasNext() ? witness::next : () -> {};
  }

  /**
   * Runs {@code loop} over the list if it is plain, and otherwise over a copy. Fails as a stream
   * does if the list changes meanwhile.
   */
  static <T extends @Nullable Object> void read(List<T> list, Consumer<List<T>> loop) {
    Runnable checkForChanges = watch(list);
    boolean isPlain = isPlain(list);
    List<T> indexed = isPlain ? list : copyOf(list);
    int size = indexed.size();
    try {
      loop.accept(
          !isPlain && list instanceof RandomAccess ? new WrittenThrough<>(indexed, list) : indexed);
    } catch (IndexOutOfBoundsException e) {
      throw indexed.size() < size ? new ConcurrentModificationException(e) : e;
    }
    checkForChanges.run();
  }

  /** A copy of a list, whose {@code set} changes both. */
  private static final class WrittenThrough<T extends @Nullable Object> extends AbstractList<T>
      implements RandomAccess {
    private final List<T> copy;
    private final List<T> original;

    WrittenThrough(List<T> copy, List<T> original) {
      this.copy = copy;
      this.original = original;
    }

    @Override
    public T get(int index) {
      return copy.get(index);
    }

    @Override
    public T set(int index, T item) {
      original.set(index, item);
      return copy.set(index, item);
    }

    @Override
    public int size() {
      return copy.size();
    }
  }
}
