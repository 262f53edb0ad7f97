package dev.cleave.impl.job;

import dev.cleave.PoolConfig;
import org.jspecify.annotations.Nullable;

/** What all the workers of one job share, put together on the thread that submits it. */
final class JobParts {
  private static final int PROCESSORS = Runtime.getRuntime().availableProcessors();

  final JobSpec spec;
  final PoolConfig config;
  final Host host;
  final long startNanos;
  final JobState state;
  final Confinement confinement;
  final Recruiter recruiter;
  final StopConditions stops;
  final CallerContext context;
  final @Nullable JobListeners listeners;
  final @Nullable Meter meter;

  /** The job whose lambda is waiting in this one's {@code compute()}, if any. */
  final @Nullable JobParts waiter;

  /**
   * Creates the parts.
   *
   * @param outer the job whose lambda is submitting this one, or null
   */
  JobParts(JobSpec spec, Task firstTask, PoolConfig config, Host host, @Nullable JobParts outer) {
    this.spec = spec;
    this.config = config;
    this.host = host;
    waiter = spec.isAsync() ? null : outer;
    meter = spec.isAsync() ? null : Meter.current();
    startNanos = host.nanoTime();
    state = new JobState(new WorkerSlots(meter != null ? 1 : spec.maxWorkers(), config, firstTask));
    confinement = new Confinement(spec.lambdas(), outer == null ? null : outer.confinement);
    recruiter = new Recruiter(state.slots, host, confinement, PROCESSORS);
    stops = new StopConditions(spec, state, host, startNanos, outer == null ? null : outer.stops);
    context =
        new CallerContext(config.context().orElse(null), outer == null ? null : outer.context);
    listeners = JobListeners.of(spec, state, host, startNanos);
  }
}
