package dev.cleave.impl.pool;

import dev.cleave.ContextCarrier;
import dev.cleave.PoolConfig;
import java.util.ServiceLoader;

/** The context carriers that libraries on the class path offer to the common pool. */
public final class FoundCarriers {
  private FoundCarriers() {}

  /** Sets them all as the one carrier of {@code config}, if there are any. */
  public static PoolConfig.Builder addTo(PoolConfig.Builder config) {
    ContextCarrier all = null;
    // Our own loader: the context loader may be an application's, which the pool would pin.
    for (ContextCarrier found :
        ServiceLoader.load(ContextCarrier.class, FoundCarriers.class.getClassLoader())) {
      all = all == null ? found : both(all, found);
    }
    return all == null ? config : config.context(all);
  }

  private static ContextCarrier both(ContextCarrier outer, ContextCarrier inner) {
    return () -> {
      ContextCarrier.Snapshot first = outer.capture();
      ContextCarrier.Snapshot second = inner.capture();
      if (first == null || second == null) {
        return first == null ? second : first;
      }
      return work -> first.runWithin(() -> second.runWithin(work));
    };
  }
}
