package dev.cleave;

import dev.cleave.spi.SchedulerProvider;
import java.util.Iterator;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Finds the scheduler. Not in a static initialiser, so that each use reports its absence. */
final class Providers {
  private static volatile @Nullable SchedulerProvider scheduler;

  private Providers() {}

  static SchedulerProvider scheduler() {
    SchedulerProvider found = scheduler;
    return found != null ? found : load();
  }

  private static synchronized SchedulerProvider load() {
    SchedulerProvider found = scheduler;
    if (found == null) {
      // Our own loader: the context loader may be an application's, which this field would pin.
      Iterator<SchedulerProvider> providers =
          ServiceLoader.load(SchedulerProvider.class, Providers.class.getClassLoader()).iterator();
      if (!providers.hasNext()) {
        throw new IllegalStateException(
            "no scheduler found: add the dependency dev.cleave:skeleton-impl");
      }
      found = providers.next();
      scheduler = found;
    }
    return found;
  }
}
