package dev.cleave.impl.profile;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The calls of one run that took long, which tell the next run a slow lambda from a pause of the
 * machine's. The lambda is slow on the same node again, and a pause falls somewhere else. That
 * works where a thread's processor time does not, as when a virtual machine loses its core.
 */
final class LongCalls {
  private static final int MAX_CALLS = 100_000;

  /** Well above what counts as long, so that a call near that border is never taken for a pause. */
  private static final long PAUSE_NANOS = 100_000;

  private final Set<Long> calls = ConcurrentHashMap.newKeySet();
  private final @Nullable Set<Long> earlier;

  /** Creates the record of a run, which follows one of the same tree if {@code last} is given. */
  LongCalls(@Nullable LongCalls last) {
    earlier = last == null || last.calls.size() >= MAX_CALLS ? null : last.calls;
  }

  /** Any thread. Notes a long call, and returns whether it was short in the last run. */
  boolean isPause(long call, long nanos) {
    if (calls.size() < MAX_CALLS) {
      calls.add(call);
    }
    return earlier != null && nanos > PAUSE_NANOS && !earlier.contains(call);
  }
}
