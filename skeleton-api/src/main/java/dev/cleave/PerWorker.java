package dev.cleave;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Scratch state for each thread that works on a job, such as a buffer or a partial count. Unlike a
 * {@link ThreadLocal}, it leaves nothing behind in the pool's threads, and can be read afterwards.
 * Make one for each job.
 *
 * @param <S> the state
 */
public final class PerWorker<S> {
  private final Supplier<? extends S> factory;
  private final Map<Thread, S> states = new ConcurrentHashMap<>();

  private PerWorker(Supplier<? extends S> factory) {
    this.factory = factory;
  }

  /** Returns scratch state that {@code factory} makes at each thread's first {@link #get()}. */
  public static <S> PerWorker<S> of(Supplier<? extends S> factory) {
    return new PerWorker<>(requireNonNull(factory, "factory"));
  }

  /** Returns this thread's state. It costs a hash lookup, so a tight loop asks once per chunk. */
  public S get() {
    S state = states.get(Thread.currentThread());
    if (state == null) {
      state = requireNonNull(factory.get(), "the factory returned null");
      states.put(Thread.currentThread(), state);
    }
    return state;
  }

  /** Returns every state made so far, in no particular order. Call it once the job has ended. */
  public List<S> all() {
    return List.copyOf(states.values());
  }
}
