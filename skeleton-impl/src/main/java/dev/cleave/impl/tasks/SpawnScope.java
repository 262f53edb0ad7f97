package dev.cleave.impl.tasks;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import dev.cleave.Scope;
import dev.cleave.impl.job.Forker;
import dev.cleave.impl.job.Worker;
import dev.cleave.impl.steps.Jobs;
import dev.cleave.impl.steps.Step;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Spawn and sync, with tasks on demand: a spawn is a plain call unless its worker's queue is nearly
 * empty. That also bounds the memory of any number of spawns.
 *
 * <p>A forker's attachment is the innermost scope that its thread is working for. A task is queued
 * only into that scope, so whatever lies above a scope's tasks in a queue descends from it, and a
 * sync can always reach its own.
 */
public final class SpawnScope implements Scope {
  /** What a queue holds before spawns turn into calls. A scope that spawns often may add more. */
  private static final int MIN_QUEUED = 3;

  private final Jobs jobs;
  private final Forker owner;
  private final Thread thread = Thread.currentThread();
  private final @Nullable SpawnScope parent;

  /** Made by the owner, before it queues the first task. */
  private @Nullable Queued queued;

  // The owner's own.
  private int spawns;
  private int tasksOnStack;
  private boolean closed;

  private static final class Queued {
    final AtomicInteger unfinished = new AtomicInteger();
    final AtomicInteger running = new AtomicInteger();
  }

  private SpawnScope(Jobs jobs, Forker owner, @Nullable SpawnScope parent) {
    this.jobs = jobs;
    this.owner = owner;
    this.parent = parent;
  }

  /** Runs {@code body} in a scope: as part of the job that this thread is in, if that is alike. */
  public static <R extends @Nullable Object> R open(
      Jobs jobs, Object key, Function<Scope, R> body) {
    Forker forker = Worker.currentForker();
    if (forker != null && forker.attachment instanceof SpawnScope outer && outer.admits(jobs)) {
      return new SpawnScope(outer.jobs, forker, outer).enclose(body);
    }
    return openJob(jobs, key, body);
  }

  private boolean admits(Jobs other) {
    return other.isUnlimited() ? other.pool() == jobs.pool() : other.equals(jobs);
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // The body's own result, or an early answer.
  private static <R extends @Nullable Object> R openJob(
      Jobs jobs, Object key, Function<Scope, R> body) {
    Object[] result = new Object[1];
    Object answer =
        jobs.runForAnswer(
            key, forker -> result[0] = new SpawnScope(jobs, forker, null).enclose(body));
    return (R) (answer instanceof Step ? result[0] : answer);
  }

  private <R extends @Nullable Object> R enclose(Function<Scope, R> body) {
    owner.attachment = this;
    try {
      R result = body.apply(this);
      awaitTasks();
      return result;
    } catch (Throwable t) {
      abort(t);
      throw t;
    } finally {
      closed = true;
      owner.attachment = parent;
    }
  }

  // A task counts itself as running and then looks for a stop. This does the opposite, so once it
  // returns, no task of this scope runs beside the user's catch and finally blocks.
  private void abort(Throwable thrown) {
    owner.fail(thrown);
    Queued tasks = queued;
    if (tasks != null) {
      owner.await(() -> tasks.running.get() == 0);
    }
  }

  @Override
  public void spawn(Runnable task) {
    requireNonNull(task, "task");
    spawn(
        () -> {
          task.run();
          return task;
        });
  }

  @Override
  public <T extends @Nullable Object> Supplier<T> spawn(Supplier<T> task) {
    requireNonNull(task, "task");
    boolean isOwner = Thread.currentThread() == thread;
    Forker forker = isOwner ? owner : visitor();
    checkState(!closed, "the scope has ended");
    forker.throwIfStopped();
    int spare = isOwner && spawns < 2 * forker.seats() ? spawns++ : spawns;
    if (forker.queuedTasks() >= MIN_QUEUED + spare
        || forker.seats() == 1
        || forker.attachment != this) {
      T result = call(task, forker);
      return () -> result;
    }
    Queued tasks = queued;
    if (tasks == null) {
      tasks = queued = new Queued();
    }
    Spawned<T> spawned = new Spawned<>(task, tasks);
    tasks.unfinished.incrementAndGet();
    forker.fork(spawned);
    return spawned;
  }

  private Forker visitor() {
    Forker forker = Worker.currentForker();
    if (forker == null || !forker.isInSameJobAs(owner)) {
      throw new IllegalStateException("only a scope's body and its tasks may spawn into it");
    }
    return forker;
  }

  private <T extends @Nullable Object> T call(Supplier<T> task, Forker forker) {
    if (forker == owner) {
      tasksOnStack++;
    }
    try {
      return task.get();
    } catch (Throwable t) {
      forker.fail(t);
      throw t;
    } finally {
      if (forker == owner) {
        tasksOnStack--;
      }
    }
  }

  @Override
  public void sync() {
    checkState(
        Thread.currentThread() == thread && tasksOnStack == 0,
        "only a scope's own body may sync it");
    awaitTasks();
  }

  private void awaitTasks() {
    Queued tasks = queued;
    if (tasks != null) {
      helpUntilDone(tasks);
    }
  }

  private void helpUntilDone(Queued tasks) {
    Search search = new Search(tasks);
    while (tasks.unfinished.get() > 0 && !owner.isStopped()) {
      search.found = null;
      if (!search.isOver()) {
        owner.await(search::isOver);
      }
      if (search.found instanceof Step descendant) {
        descendant.run(owner);
      }
    }
    owner.throwIfStopped();
  }

  private final class Search {
    private final Queued tasks;
    private @Nullable Object found;

    Search(Queued tasks) {
      this.tasks = tasks;
    }

    boolean isOver() {
      if (found == null) {
        found =
            owner.reclaim(
                task ->
                    task instanceof Spawned<?> spawned && spawned.descendsFrom(SpawnScope.this));
      }
      return found != null || tasks.unfinished.get() == 0 || owner.isStopped();
    }
  }

  private final class Spawned<T extends @Nullable Object> implements Step, Supplier<T> {
    private final Supplier<T> task;
    private final Queued tasks;
    private volatile @Nullable Supplier<T> result;

    Spawned(Supplier<T> task, Queued tasks) {
      this.task = task;
      this.tasks = tasks;
    }

    boolean descendsFrom(SpawnScope ancestor) {
      SpawnScope scope = SpawnScope.this;
      while (scope != null && scope != ancestor) {
        scope = scope.parent;
      }
      return scope != null;
    }

    @Override
    public void run(Forker forker) {
      Object outer = forker.attachment;
      forker.attachment = SpawnScope.this;
      tasks.running.incrementAndGet();
      try {
        forker.throwIfStopped();
        T value = call(task, forker);
        result = () -> value;
        tasks.unfinished.decrementAndGet();
      } finally {
        forker.attachment = outer;
        tasks.running.decrementAndGet();
        if (forker != owner) {
          forker.wakeWaiters();
        }
      }
    }

    @Override
    public T get() {
      if (result == null) {
        sync();
      }
      return requireNonNull(result).get();
    }
  }
}
