package dev.cleave.impl.kernel;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** The unmodifiable list that {@code combine} gets. Unlike {@code List.of}, it may hold nulls. */
abstract class ResultList extends AbstractList<@Nullable Object>
    implements RandomAccess, Serializable {
  private static final long serialVersionUID = 1;

  /** Returns a list over {@code results}, which nothing may write to afterwards. */
  static List<@Nullable Object> of(@Nullable Object[] results) {
    // Two results are always a Pair, so that a binary combine only ever sees one class.
    return results.length == 2 ? new Pair(results[0], results[1]) : new Many(results);
  }

  /** Two results without an array, which escape analysis can keep in registers. */
  static final class Pair extends ResultList {
    private static final long serialVersionUID = 1;

    private final @Nullable Object first;
    private final @Nullable Object second;

    Pair(@Nullable Object first, @Nullable Object second) {
      this.first = first;
      this.second = second;
    }

    @Override
    public @Nullable Object get(int index) {
      return Objects.checkIndex(index, 2) == 0 ? first : second;
    }

    @Override
    public int size() {
      return 2;
    }
  }

  /** Any number of results. */
  static final class Many extends ResultList {
    private static final long serialVersionUID = 1;

    private final @Nullable Object[] results;

    Many(@Nullable Object[] results) {
      this.results = results;
    }

    @Override
    public @Nullable Object get(int index) {
      return results[index];
    }

    @Override
    public int size() {
      return results.length;
    }
  }

  // AbstractList's iterator is shared with every list in the JVM, so its calls do not inline.
  @Override
  public Iterator<@Nullable Object> iterator() {
    return new Cursor(this);
  }

  private static final class Cursor implements Iterator<@Nullable Object> {
    private final ResultList list;
    private int next;

    Cursor(ResultList list) {
      this.list = list;
    }

    @Override
    public boolean hasNext() {
      return next < list.size();
    }

    @Override
    public @Nullable Object next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return list.get(next++);
    }
  }
}
