package dev.cleave.impl.queue;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cleave.impl.sync.StackRoom;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A deque behind one lock. Any thread may call any method, so it can have many owners. */
final class LockingDeque<T> implements WorkQueue<T> {
  private static final int ROOM_AT_FIRST = 16;

  @GuardedBy("this")
  private final Deque<T> tasks = new ArrayDeque<>(ROOM_AT_FIRST);

  @GuardedBy("this")
  private int longest = ROOM_AT_FIRST;

  @Override
  public synchronized void push(T task) {
    // An ArrayDeque stores first and grows after. An overflow between the two loses every task.
    if (tasks.size() == longest) {
      StackRoom.check();
      longest++;
    }
    tasks.addLast(task);
  }

  @Override
  public synchronized @Nullable T pop() {
    return tasks.pollLast();
  }

  @Override
  public synchronized @Nullable T steal() {
    return tasks.pollFirst();
  }

  // With many owners, an owner's tasks may lie anywhere.
  @Override
  public synchronized @Nullable T popIf(Predicate<? super T> wanted) {
    return removeFirst(tasks.descendingIterator(), wanted);
  }

  @Override
  public synchronized @Nullable T stealIf(Predicate<? super T> wanted) {
    return removeFirst(tasks.iterator(), wanted);
  }

  private @Nullable T removeFirst(Iterator<T> candidates, Predicate<? super T> wanted) {
    while (candidates.hasNext()) {
      T task = candidates.next();
      if (wanted.test(task)) {
        candidates.remove();
        return task;
      }
    }
    return null;
  }

  @Override
  public synchronized int size() {
    return tasks.size();
  }
}
