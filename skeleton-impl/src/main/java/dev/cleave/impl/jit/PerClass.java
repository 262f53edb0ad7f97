package dev.cleave.impl.jit;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.MapMaker;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;

/**
 * One value for each class, which keeps neither that class nor ours from being unloaded.
 *
 * <p>A {@link ClassValue} alone would let a class of the JDK pin ours. A weak map alone makes every
 * reader update one counter. So the map owns the values, and the class has a weak short cut.
 */
public final class PerClass<V> {
  private final ConcurrentMap<Class<?>, V> values = new MapMaker().weakKeys().makeMap();
  private final ClassValue<WeakReference<V>> shortCuts;

  /** Creates the table. A value must not refer strongly to its class. */
  public PerClass(Function<Class<?>, V> create) {
    shortCuts =
        new ClassValue<>() {
          @Override
          protected WeakReference<V> computeValue(Class<?> type) {
            return new WeakReference<>(values.computeIfAbsent(type, create));
          }
        };
  }

  public V get(Class<?> type) {
    try {
      return requireNonNull(shortCuts.get(type).get());
    } finally {
      Reference.reachabilityFence(type); // The map holds the value only while the class is alive.
    }
  }
}
