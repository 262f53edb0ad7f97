package dev.cleave.impl.pool;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cleave.impl.sync.StackRoom;
import java.security.PrivilegedAction;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Starts a pool's threads, and sees them end. */
final class Daemons {
  private final String prefix;
  private final ThreadFactory factory;

  @GuardedBy("this")
  private final List<Thread> threads = new ArrayList<>();

  Daemons(String prefix, ThreadFactory factory) {
    this.prefix = prefix;
    this.factory = factory;
  }

  /** Returns the started thread, or null if none can be started. */
  synchronized @Nullable Thread start(String role, int number, Runnable body) {
    try {
      StackRoom.checkPlenty();
      for (int i = threads.size() - 1; i >= 0; i--) {
        if (!threads.get(i).isAlive()) {
          threads.remove(i);
        }
      }
      Thread thread = factory.newThread(body);
      thread.setName(prefix + "-" + role + (number > 0 ? "-" + number : ""));
      threads.add(thread);
      thread.start();
      return thread;
    } catch (RuntimeException | Error noThread) {
      return null;
    }
  }

  /** Waits for every thread but the caller's own to end. */
  void joinAll() {
    List<Thread> started;
    synchronized (this) {
      started = List.copyOf(threads);
    }
    // Two of the pool's threads that each closed it from a callback would wait for each other.
    if (!started.contains(Thread.currentThread())) {
      started.forEach(Uninterruptibles::joinUninterruptibly);
    }
  }

  /**
   * Makes daemon threads that inherit nothing from whichever caller happened to need one: no thread
   * locals, group, priority, class loader or access-control context. Each could pin an application.
   */
  static final class CleanFactory implements ThreadFactory {
    // From this release on, a thread has no access-control context.
    private static final int NO_SECURITY_MANAGER = 24;

    @Override
    @SuppressWarnings("removal")
    public Thread newThread(Runnable body) {
      if (Runtime.version().feature() >= NO_SECURITY_MANAGER) {
        return create(body);
      }
      return java.security.AccessController.doPrivileged(
          new PrivilegedAction<Thread>() {
            @Override
            public Thread run() {
              return create(body);
            }
          });
    }

    @SuppressWarnings("ThreadPriorityCheck")
    private static Thread create(Runnable body) {
      ThreadGroup group = Thread.currentThread().getThreadGroup();
      while (group.getParent() != null) {
        group = group.getParent();
      }
      Thread thread = new Thread(group, body, "cleave", 0, /* inheritThreadLocals= */ false);
      thread.setDaemon(true);
      thread.setPriority(Thread.NORM_PRIORITY);
      thread.setContextClassLoader(Daemons.class.getClassLoader());
      return thread;
    }
  }
}
