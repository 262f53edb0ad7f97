package dev.cleave.impl.kernel;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * The unmodifiable list that {@code combine} gets. Unlike {@code List.of}, it may hold nulls.
 *
 * <p>Up to two results need no array, so escape analysis can keep them in registers. It is one
 * class for every size, so that a user's calls on it always inline.
 */
public final class ResultList extends AbstractList<@Nullable Object>
    implements RandomAccess, Serializable {
  private static final long serialVersionUID = 1;

  private final int size;
  private final @Nullable Object first;
  private final @Nullable Object second;
  private final @Nullable Object @Nullable [] all;

  /** Creates a list of the first {@code size} of two results. */
  public ResultList(int size, @Nullable Object first, @Nullable Object second) {
    this.size = size;
    this.first = first;
    this.second = second;
    this.all = null;
  }

  /** Creates a list over {@code all}, which nothing may write to afterwards. */
  public ResultList(@Nullable Object[] all) {
    this.size = all.length;
    this.first = null;
    this.second = null;
    this.all = all;
  }

  @Override
  public @Nullable Object get(int index) {
    if (all != null) {
      return all[index];
    }
    return Objects.checkIndex(index, size) == 0 ? first : second;
  }

  @Override
  public int size() {
    return size;
  }

  // AbstractList's iterator is shared with every list in the JVM, so its calls do not inline.
  @Override
  public Iterator<@Nullable Object> iterator() {
    return new Cursor(this);
  }

  /** Copies the list's fields: escape analysis does not see through one object to another. */
  private static final class Cursor implements Iterator<@Nullable Object> {
    private final int size;
    private final @Nullable Object first;
    private final @Nullable Object second;
    private final @Nullable Object @Nullable [] all;
    private int next;

    Cursor(ResultList list) {
      size = list.size;
      first = list.first;
      second = list.second;
      all = list.all;
    }

    @Override
    public boolean hasNext() {
      return next < size;
    }

    @Override
    public @Nullable Object next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      int index = next++;
      return all != null ? all[index] : index == 0 ? first : second;
    }
  }
}
