package dev.cleave.impl.pool;

import static java.util.Objects.requireNonNull;

import dev.cleave.PoolConfig;
import dev.cleave.impl.job.Host;
import dev.cleave.impl.job.LocalJob;
import dev.cleave.impl.job.Worker;
import dev.cleave.spi.JobRequest;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Admits jobs, and connects each to the crew and the watchdog. */
final class Dispatcher {
  /**
   * How long an idle thread waits before it retires. Jobs that come seconds apart should keep their
   * threads: a new one has no thread-locals, and its first miss can make the JIT discard a hot
   * kernel. Yet until its threads have gone, a container cannot unload its copy of Cleave.
   */
  private static final long KEEP_ALIVE_NANOS = 30_000_000_000L;

  private final Registry registry = new Registry();
  private final Daemons daemons;
  private final Crew crew;
  private final Watchdog watchdog;

  Dispatcher(String name, int threads) {
    this(name, threads, KEEP_ALIVE_NANOS, new Daemons.CleanFactory());
  }

  Dispatcher(String name, int threads, long keepAliveNanos, ThreadFactory factory) {
    daemons = new Daemons(name, factory);
    crew = new Crew(threads, keepAliveNanos, daemons);
    watchdog = new Watchdog(registry, daemons, keepAliveNanos);
  }

  <R extends @Nullable Object> LocalJob<R> admit(JobRequest<?, R> request, PoolConfig config) {
    Worker outer = Worker.current();
    Ticket ticket = new Ticket();
    LocalJob<R> job = new LocalJob<R>(request, config, ticket, outer);
    Registry.Entry entry = registry.entryFor(job);
    ticket.job = job;
    ticket.entry = entry;
    if (!registry.add(entry, isInsideOwnJob(outer))) {
      throw new IllegalStateException("the pool is closed");
    }
    watchdog.jobAdded();
    return job;
  }

  Counters count() {
    return registry.count(crew.threads(), crew.busyThreads());
  }

  void close() {
    if (isInsideOwnJob(Worker.current())) {
      throw new IllegalStateException("a pool cannot be closed from inside one of its own jobs");
    }
    registry.close();
    for (List<LocalJob<?>> jobs = registry.snapshot();
        !jobs.isEmpty();
        jobs = registry.snapshot()) {
      for (LocalJob<?> job : jobs) {
        job.seeThrough();
        if (Thread.currentThread().isInterrupted()) {
          jobs.forEach(LocalJob::cancel);
          break;
        }
      }
    }
    crew.close();
    watchdog.close();
    daemons.joinAll();
  }

  private boolean isInsideOwnJob(@Nullable Worker worker) {
    return worker != null && worker.isWithin(this);
  }

  /** One job's hold on the pool. */
  private final class Ticket extends Crew.Request implements Host {
    // Set before the job is registered, and so before any other thread can reach it.
    private @Nullable LocalJob<?> job;
    private Registry.@Nullable Entry entry;

    @Override
    void serve() {
      requireNonNull(job).help();
    }

    @Override
    public Object pool() {
      return Dispatcher.this;
    }

    @Override
    public boolean isHelpRequested() {
      return isWaiting();
    }

    @Override
    public boolean requestHelp(int threads) {
      return crew.request(this, threads);
    }

    @Override
    public boolean isAnotherJobWaiting() {
      return crew.isStarved(this);
    }

    @Override
    public void helperFreed() {
      crew.startSearching(this);
    }

    @Override
    public void helperDetained() {
      crew.stopSearching(this);
    }

    @Override
    public int helpersInSight() {
      return crew.helpersInSight(this);
    }

    @Override
    public void release(boolean succeeded, long tasks, long steals) {
      crew.withdraw(this);
      requireNonNull(entry).remove(succeeded, tasks, steals);
    }
  }
}
