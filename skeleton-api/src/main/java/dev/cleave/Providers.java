package dev.cleave;

import dev.cleave.spi.SchedulerProvider;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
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

  /** Returns the failure of a method that a program's own implementation of an interface lacks. */
  static UnsupportedOperationException notIn(Object implementation) {
    return new UnsupportedOperationException(
        implementation.getClass().getName() + " is not Cleave's own, and lacks this method");
  }

  private static synchronized SchedulerProvider load() {
    SchedulerProvider found = scheduler;
    if (found == null) {
      // Our own loader: the context loader may be an application's, which this field would pin.
      ClassLoader own = Providers.class.getClassLoader();
      found = firstIn(FirstMatch.viewOf(own));
      if (found == null) {
        found = firstIn(own); // The first file may list no provider, and a later one may.
      }
      if (found == null) {
        throw new IllegalStateException(
            "no scheduler found: add the dependency dev.cleave:skeleton-impl");
      }
      scheduler = found;
    }
    return found;
  }

  private static @Nullable SchedulerProvider firstIn(@Nullable ClassLoader loader) {
    return ServiceLoader.load(SchedulerProvider.class, loader).findFirst().orElse(null);
  }

  /**
   * A view of a loader that stops at the first resource of a name. The JDK's own loader looks one
   * match ahead, and so would open every jar on the class path before the first job.
   */
  private static final class FirstMatch extends ClassLoader {
    private FirstMatch(ClassLoader parent) {
      super(parent);
    }

    static @Nullable ClassLoader viewOf(@Nullable ClassLoader loader) {
      try {
        return loader == null ? null : new FirstMatch(loader);
      } catch (SecurityException mayNotCreateLoaders) {
        return loader;
      }
    }

    @Override
    public Enumeration<URL> getResources(String name) {
      URL first = getParent().getResource(name);
      return Collections.enumeration(first == null ? List.of() : List.of(first));
    }
  }
}
