package dev.cleave.impl.tasks;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import dev.cleave.Scope;
import dev.cleave.impl.job.Forker;
import dev.cleave.impl.job.Worker;
import dev.cleave.impl.steps.Jobs;
import dev.cleave.impl.steps.Step;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Spawn and sync, with tasks on demand: a spawn is a plain call unless its worker's queue is nearly
 * empty. That also bounds the memory of any number of spawns.
 *
 * <p>A task is queued only into the innermost scope that its thread is working for. So whatever
 * lies above a scope's tasks in a queue descends from it, and a sync can always reach its own.
 */
public final class SpawnScope implements Scope {
  /** What a queue holds before spawns turn into calls. A scope that spawns often may add more. */
  private static final int MIN_QUEUED = 3;

  private final Spawner owner;
  private final int depth;

  /** Made by the owner, before it queues the first task. */
  private @Nullable Brood brood;

  // The owner's own.
  private int spawns;
  private int tasksOnStack;
  private boolean closed;

  private SpawnScope(Spawner owner) {
    this.owner = owner;
    depth = owner.depth + 1;
  }

  /** Runs {@code body} in a scope: as part of the job that this thread is in, if that is alike. */
  public static <R extends @Nullable Object> R open(
      Jobs jobs, Object key, Function<Scope, R> body) {
    Forker forker = Worker.currentForker();
    if (forker != null && forker.attachment instanceof Spawner own && own.admits(jobs)) {
      return new SpawnScope(own).enclose(body);
    }
    return openJob(jobs, key, body);
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // The body's own result, or an early answer.
  private static <R extends @Nullable Object> R openJob(
      Jobs jobs, Object key, Function<Scope, R> body) {
    Object[] result = new Object[1];
    Object answer =
        jobs.runForAnswer(
            key, forker -> result[0] = new SpawnScope(Spawner.of(forker, jobs)).enclose(body));
    return (R) (answer instanceof Step ? result[0] : answer);
  }

  private <R extends @Nullable Object> R enclose(Function<Scope, R> body) {
    owner.depth = depth;
    try {
      R result = body.apply(this);
      awaitTasks();
      return result;
    } catch (Throwable t) {
      abort(t);
      throw t;
    } finally {
      closed = true;
      owner.depth = depth - 1;
      if (brood != null) {
        owner.brood = brood.parent;
      }
    }
  }

  // A task counts itself as running and then looks for a stop. This does the opposite, so once it
  // returns, no task of this scope runs beside the user's catch and finally blocks.
  private void abort(Throwable thrown) {
    owner.forker.fail(thrown);
    Brood tasks = brood;
    if (tasks != null) {
      owner.forker.await(() -> tasks.running.get() == 0);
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
    boolean isOwner = owner.isOnOwnThread();
    Spawner spawner = isOwner ? owner : visitor();
    Forker forker = spawner.forker;
    checkState(!closed, "the scope has ended");
    forker.throwIfStopped();
    int spare = isOwner && spawns < 2 * spawner.seats ? spawns++ : spawns;
    if (forker.queuedTasks() >= MIN_QUEUED + spare
        || spawner.seats == 1
        || !isInnermostOf(spawner)) {
      T result = call(task, spawner);
      return () -> result;
    }
    return queue(task, spawner);
  }

  private Spawner visitor() {
    Forker forker = Worker.currentForker();
    if (forker == null || !forker.isInSameJobAs(owner.forker)) {
      throw new IllegalStateException("only a scope's body and its tasks may spawn into it");
    }
    return owner.peer(forker);
  }

  // Whatever runs above this scope on its owner's stack descends from it, so there depth is enough.
  private boolean isInnermostOf(Spawner spawner) {
    return spawner.depth == depth
        && (spawner == owner || (brood != null && spawner.brood == brood));
  }

  private <T extends @Nullable Object> Supplier<T> queue(Supplier<T> task, Spawner spawner) {
    Brood tasks = brood;
    if (tasks == null) {
      tasks = new Brood(owner.brood);
      brood = tasks;
      owner.brood = tasks;
    }
    Spawned<T> spawned = new Spawned<>(task, tasks);
    tasks.unfinished.incrementAndGet();
    spawner.forker.fork(spawned);
    return spawned;
  }

  private <T extends @Nullable Object> T call(Supplier<T> task, Spawner spawner) {
    if (spawner == owner) {
      tasksOnStack++;
    }
    try {
      return task.get();
    } catch (Throwable t) {
      spawner.forker.fail(t);
      throw t;
    } finally {
      if (spawner == owner) {
        tasksOnStack--;
      }
    }
  }

  @Override
  public void sync() {
    checkState(owner.isOnOwnThread() && tasksOnStack == 0, "only a scope's own body may sync it");
    awaitTasks();
  }

  private void awaitTasks() {
    Brood tasks = brood;
    if (tasks != null) {
      helpUntilDone(tasks);
    }
  }

  private void helpUntilDone(Brood tasks) {
    Search search = new Search(tasks);
    while (tasks.unfinished.get() > 0 && !owner.forker.isStopped()) {
      search.found = null;
      if (!search.isOver()) {
        owner.forker.await(search::isOver);
      }
      if (search.found instanceof Step descendant) {
        descendant.run(owner.forker);
      }
    }
    owner.forker.throwIfStopped();
  }

  private final class Search {
    private final Brood tasks;
    private @Nullable Object found;

    Search(Brood tasks) {
      this.tasks = tasks;
    }

    boolean isOver() {
      if (found == null) {
        found =
            owner.forker.reclaim(
                task -> task instanceof Spawned<?> spawned && spawned.tasks.isWithin(tasks));
      }
      return found != null || tasks.unfinished.get() == 0 || owner.forker.isStopped();
    }
  }

  private final class Spawned<T extends @Nullable Object> implements Step, Supplier<T> {
    private final Supplier<T> task;
    private final Brood tasks;
    private volatile @Nullable Supplier<T> result;

    Spawned(Supplier<T> task, Brood tasks) {
      this.task = task;
      this.tasks = tasks;
    }

    @Override
    public void run(Forker forker) {
      Spawner spawner = owner.peer(forker);
      int outerDepth = spawner.depth;
      Brood outerBrood = spawner.brood;
      spawner.depth = depth;
      spawner.brood = tasks;
      tasks.running.incrementAndGet();
      try {
        forker.throwIfStopped();
        T value = call(task, spawner);
        result = () -> value;
        tasks.unfinished.decrementAndGet();
      } finally {
        spawner.depth = outerDepth;
        spawner.brood = outerBrood;
        tasks.running.decrementAndGet();
        if (spawner != owner) {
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
