package dev.cleave.impl.patterns.collections;

import static java.util.Spliterator.DISTINCT;
import static java.util.Spliterator.ORDERED;
import static java.util.Spliterator.SIZED;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.RandomAccess;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive items of a call, and the rules for reading them. One thread has it at a time.
 *
 * <p>Items come through the source's own spliterator, as a stream's do. To share them out, a front
 * part is <em>cut</em> off, in the first of these ways that is safe:
 *
 * <ol>
 *   <li><b>Split.</b> The spliterator does it. Only an ordered one promises to give its front, so
 *       any other must be of a known {@link Origin}. And one over an iterator only copies batches,
 *       each longer than the last, which would fill the heap.
 *   <li><b>Copy.</b> A batch of limited length is read ahead. That needs items that can be
 *       <em>held</em>: that stay valid once the source has moved on. Those of a set do, of any
 *       collection of the JDK's or Guava's, and of a spliterator that copies batches itself. A
 *       cursor's or a reused buffer's do not.
 *   <li><b>Not at all.</b> One worker uses each item while the source is handing it over.
 * </ol>
 *
 * <p>{@link IndexedList} says which lists may be read by index, to the same effect and faster.
 */
final class Source<T extends @Nullable Object> {
  /** The most items that one worker reads ahead. */
  static final int MAX_BATCH = 1024;

  /** The size that newer JDKs report for each batch of an iterator of unknown length. */
  private static final long UNSIZED_BATCH = Long.MAX_VALUE / 2;

  private Spliterator<T> items;
  private Origin origin;
  private boolean maySplit;
  private boolean mayHold;

  /** The size of the part that was last split off. */
  private long lastFront;

  private Source(Spliterator<T> items, Origin origin, boolean maySplit, boolean mayHold) {
    this.origin = origin;
    this.items = items;
    this.maySplit = maySplit;
    this.mayHold = mayHold;
  }

  /** Returns the source of any spliterator. */
  static <T extends @Nullable Object> Source<T> of(
      Spliterator<T> items, Operation<?, ?, ?, ?> operation) {
    Origin origin = Origin.of(items);
    boolean keepsOrder = origin.isHashMap() || items.hasCharacteristics(ORDERED);
    return new Source<>(
        items,
        origin,
        origin != Origin.SEQUENCE && (keepsOrder || operation.takesAnyOrder()),
        origin != Origin.GUAVA && origin != Origin.UNKNOWN);
  }

  /** The caller's thread only. Returns the source of a collection's items. */
  static <T extends @Nullable Object> Source<T> of(
      Collection<T> collection, Operation<?, ?, ?, ?> operation) {
    if (collection instanceof List<T> list && IndexedList.isPlain(list)) {
      return ofPlain(list);
    } else if (Thread.holdsLock(collection)) {
      return ofPlain(IndexedList.copyOf(collection)); // To read it may take that lock.
    }
    Source<T> source = of(collection.spliterator(), operation);
    boolean isGuavas = source.origin == Origin.GUAVA;
    // Distinct items cannot be one object that is reused.
    source.mayHold |= isGuavas || source.items.hasCharacteristics(DISTINCT);
    if (isGuavas && operation.isSearch() && !(collection instanceof RandomAccess)) {
      source.maySplit = false; // Its split may read ahead, and fail there for a later item.
    }
    return source;
  }

  private static <T extends @Nullable Object> Source<T> ofPlain(List<T> list) {
    return new Source<>(
        new ListRange<>(list), Origin.COLLECTION, /* maySplit= */ true, /* mayHold= */ true);
  }

  /**
   * Returns a check that throws {@link java.util.ConcurrentModificationException} if {@code
   * collection}, whose items these are, has changed since. A fail-fast spliterator sees to that
   * itself, but not while items that were read ahead or by index are being used.
   */
  Runnable watch(Collection<T> collection) {
    // A list with random access splits down to single items, and so is never read ahead.
    boolean needsWatch =
        items instanceof ListRange
            || (mayHold && !(maySplit && collection instanceof RandomAccess));
    // The watch reads an item more. Any other collection may compute it, or can be read only once.
    Class<?> type = collection.getClass();
    boolean isHarmless =
        collection instanceof List
            || (Origin.isJdkCollection(type) && type.getNestHost() != Collections.class);
    return needsWatch && isHarmless ? IndexedList.watch(collection) : () -> {};
  }

  /** Returns whether reading it could call the program's code, such as a view's function. */
  boolean mayCallProgram() {
    if (items instanceof ListRange<T> range) {
      return !IndexedList.isStored(range.list);
    }
    return !origin.isHashMap();
  }

  /** Returns the class whose code hands over the items. */
  Class<?> reader() {
    return items instanceof ListRange<T> range ? range.list.getClass() : items.getClass();
  }

  Spliterator<T> items() {
    return items;
  }

  /** Returns the spliterator's estimate. It may count bytes, or items that are filtered out. */
  long size() {
    return items.estimateSize();
  }

  /** Returns whether an item stays valid once the source has moved on. */
  boolean mayHold() {
    return mayHold;
  }

  /** Returns whether the only way left to cut it is to copy. */
  boolean isCopied() {
    return mayHold && !maySplit;
  }

  /**
   * Cuts off and returns a front part, or returns null if this is no larger than {@code wanted} or
   * cannot be cut. The part may be larger than that still.
   */
  @Nullable Source<T> cutFront(long wanted) {
    boolean isTooLarge = size() > wanted;
    if (isTooLarge && maySplit) {
      Spliterator<T> part = items.trySplit();
      if (part != null) {
        boolean splitsOffBack = origin == Origin.CONCURRENT_HASH_MAP;
        Spliterator<T> front = splitsOffBack ? items : part;
        items = splitsOffBack ? part : items;
        lookForGrowingBatches(front.estimateSize());
        return new Source<>(front, origin, /* maySplit= */ true, mayHold);
      }
      maySplit = false;
    }
    // An estimate of one may hide several items, which matters when each is costly.
    boolean mayBeTooLarge = isTooLarge || (wanted == 1 && !items.hasCharacteristics(SIZED));
    return mayHold && mayBeTooLarge ? copyFront((int) Math.min(wanted, MAX_BATCH)) : null;
  }

  // A stream's spliterator, or Guava's, may hide an iterator's. Only its splits give that away: the
  // second batch is twice the first, and far from half of all. A wrong guess only costs time.
  private void lookForGrowingBatches(long front) {
    boolean grows = front == (lastFront == UNSIZED_BATCH ? UNSIZED_BATCH : 2 * lastFront);
    if (grows && front >= MAX_BATCH && front <= size() / 2) {
      maySplit = false;
    }
    lastFront = front;
  }

  /** Cuts off a copy of {@code count} items. If there are fewer, it keeps them and returns null. */
  @Nullable Source<T> copyFront(int count) {
    List<T> batch = new ArrayList<>(count);
    Consumer<T> keep = batch::add;
    try {
      while (batch.size() < count) {
        if (!items.tryAdvance(keep)) {
          items = new ListRange<>(batch);
          maySplit = true;
          origin = Origin.COLLECTION;
          return null;
        }
      }
    } catch (RuntimeException | Error e) {
      items = failing(e); // A search may yet end in the batch, and then never meets this.
      maySplit = false;
      mayHold = false;
    }
    return ofPlain(batch);
  }

  private static <T extends @Nullable Object> Spliterator<T> failing(Throwable unchecked) {
    return new Spliterators.AbstractSpliterator<>(1, 0) {
      @Override
      public boolean tryAdvance(Consumer<? super T> action) {
        Throwables.throwIfUnchecked(unchecked);
        throw new AssertionError(unchecked);
      }
    };
  }
}
