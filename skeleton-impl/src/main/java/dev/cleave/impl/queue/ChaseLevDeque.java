package dev.cleave.impl.queue;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The growable lock-free deque of Chase and Lev ("Dynamic Circular Work-Stealing Deque", 2005).
 *
 * <p>Tasks lie at the indices from {@code top} to {@code bottom}, modulo the ring's length. Every
 * access that decides who gets a task is volatile, so the argument rests on the one order of
 * volatile accesses that the Java memory model gives, and on no processor's habits.
 */
final class ChaseLevDeque<T> extends DequeLayout.Padded implements WorkQueue<T> {
  private static final int INITIAL_CAPACITY = 32;
  private static final VarHandle TOP;
  private static final VarHandle BOTTOM;
  private static final VarHandle RING;
  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

  static {
    try {
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      TOP = lookup.findVarHandle(DequeLayout.Top.class, "top", long.class);
      BOTTOM = lookup.findVarHandle(DequeLayout.Bottom.class, "bottom", long.class);
      RING = lookup.findVarHandle(DequeLayout.Bottom.class, "ring", Object[].class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the deque's fields are missing", e);
    }
  }

  ChaseLevDeque() {
    this(INITIAL_CAPACITY);
  }

  /** Creates a deque with room for {@code capacity} tasks, a power of two. */
  ChaseLevDeque(int capacity) {
    // Every job makes a deque, and whoever shares one orders this store. So it needs no fence.
    RING.setRelease((DequeLayout.Bottom) this, new Object[capacity]);
  }

  @Override
  public void push(T task) {
    long b = bottom;
    @Nullable Object[] slots = ring;
    if (b - top >= slots.length) {
      slots = grow(slots, b);
    }
    slots[index(slots, b)] = task;
    // Releases the slot and the task to any thief that reads the new bottom.
    BOTTOM.setRelease((DequeLayout.Bottom) this, b + 1);
  }

  @Override
  public @Nullable T pop() {
    long b = bottom - 1;
    if (b < top) {
      return null;
    }
    // The volatile write of bottom must precede the read of top, or the owner and a thief could
    // both take the last task.
    bottom = b;
    long t = top;
    @Nullable Object[] slots = ring;
    int i = index(slots, b);
    Object task = slots[i];
    if (t >= b) {
      boolean won = t == b && TOP.compareAndSet((DequeLayout.Top) this, t, t + 1);
      BOTTOM.setRelease((DequeLayout.Bottom) this, b + 1);
      if (!won) {
        return null;
      }
    }
    slots[i] = null;
    return cast(task);
  }

  @Override
  public @Nullable T popIf(Predicate<? super T> wanted) {
    long b = bottom - 1;
    @Nullable Object[] slots = ring;
    T newest = b < top ? null : cast(slots[index(slots, b)]);
    return newest != null && wanted.test(newest) ? pop() : null;
  }

  @Override
  public @Nullable T steal() {
    return stealIf(null);
  }

  @Override
  public @Nullable T stealIf(@Nullable Predicate<? super T> wanted) {
    while (true) {
      // Top before bottom: the mirror of pop's order.
      long t = top;
      if (t >= bottom) {
        return null;
      }
      @Nullable Object[] slots = ring;
      // If the slot has been cleared or reused by now, top has moved and the loop goes round.
      T task = cast(slots[index(slots, t)]);
      if (wanted != null && task != null && t == top && !wanted.test(task)) {
        return null;
      }
      if (TOP.compareAndSet((DequeLayout.Top) this, t, t + 1)) {
        forget(t, task);
        return task;
      }
    }
  }

  @Override
  public int size() {
    long t = top;
    return (int) Math.max(bottom - t, 0);
  }

  // Any thread, after winning index t. The owner may already have reused the slot, hence the
  // compare. The ring is read again: either this read sees a ring that has grown meanwhile, or
  // grow() sees the new top and clears the copy itself.
  private void forget(long t, @Nullable Object task) {
    @Nullable Object[] slots = ring;
    SLOT.compareAndSet(slots, index(slots, t), task, (Object) null);
  }

  // Owner only. The old ring stays as it is, for thieves that are still reading it.
  private @Nullable Object[] grow(@Nullable Object[] old, long b) {
    @Nullable Object[] slots = new Object[old.length * 2];
    long first = top;
    for (long i = first; i < b; i++) {
      slots[index(slots, i)] = old[index(old, i)];
    }
    // The volatile write of ring must precede the read of top: see forget().
    ring = slots;
    for (long stolen = top - 1; stolen >= first; stolen--) {
      slots[index(slots, stolen)] = null;
    }
    return slots;
  }

  private static int index(@Nullable Object[] slots, long position) {
    return (int) position & (slots.length - 1);
  }

  @SuppressWarnings("unchecked") // Only push() puts anything in a slot.
  private @Nullable T cast(@Nullable Object task) {
    return (T) task;
  }
}
