package dev.cleave.impl.queue;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A deque behind one lock. Any thread may call any method, so it can have many owners. */
final class LockingDeque<T> implements WorkQueue<T> {
  @GuardedBy("this")
  private final Deque<T> tasks = new ArrayDeque<>();

  @Override
  public synchronized void push(T task) {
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

  @Override
  public synchronized int size() {
    return tasks.size();
  }
}
