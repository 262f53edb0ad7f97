package dev.cleave.impl.blocking;

import dev.cleave.impl.sync.StackRoom;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The places that a thread lends to others for the length of one wait: in every job and pool that
 * it is working for. What a wait further down its stack has lent already is left to that wait.
 */
public final class Loan implements AutoCloseable {
  private final List<StandIns> pools = new ArrayList<>(1);
  private final List<Place> slots = new ArrayList<>(1);

  /**
   * Lends {@code first} and the places around it. Close the loan afterwards, even if this throws.
   *
   * @param isBlockingCall whether the program has asked for it, so that its statistics count it
   */
  public void lend(@Nullable Place first, boolean isBlockingCall) {
    StackRoom.check(); // To take it all back.
    for (Place place = first; place != null; place = place.outer) {
      StandIns pool = place.standIns();
      announce(pool, isBlockingCall);
      if (pool.mayLend()) {
        slots.add(place);
        if (!place.lendSlot()) {
          slots.remove(slots.size() - 1);
        }
      }
    }
  }

  /**
   * Lends this thread's seat in the pool of {@code place}, and no slot: the thread works on, but
   * cannot turn to the jobs that wait for it. Close the loan afterwards, even if this throws.
   */
  public void lendSeat(Place place) {
    StackRoom.check();
    announce(place.standIns(), /* isBlockingCall= */ false);
  }

  private void announce(StandIns pool, boolean isBlockingCall) {
    pools.add(pool); // Each list first, since it may find the heap full.
    if (!pool.announce(isBlockingCall)) {
      pools.remove(pools.size() - 1);
    }
  }

  /** Takes the places back. It needs no memory, and so no iterator. */
  @Override
  public void close() {
    for (int i = 0; i < slots.size(); i++) {
      slots.get(i).reclaimSlot();
    }
    for (int i = 0; i < pools.size(); i++) {
      pools.get(i).withdraw();
    }
  }
}
