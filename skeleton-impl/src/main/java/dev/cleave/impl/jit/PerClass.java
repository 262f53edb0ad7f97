package dev.cleave.impl.jit;

import static java.util.Objects.requireNonNull;

import dev.cleave.Skeleton;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One value for each class, mostly a lambda's, which keeps neither that class nor Cleave's own from
 * being unloaded.
 *
 * <p>A {@link ClassValue} hangs a value off a class, and so ties the value's loader, ours, to that
 * class's. That does no harm where the class's loader depends on ours anyway. But a class of the
 * JDK, or of a container, would keep an application's copy of Cleave for good. Such a class gets
 * only a weak short cut to its value, which a weak map of ours owns.
 *
 * @param <V> the values. One may refer to its class only if that class implements an interface of
 *     Cleave's
 */
public abstract class PerClass<V> {
  private final Map<Class<?>, V> ofStrangers = Collections.synchronizedMap(new WeakHashMap<>());

  /** Holds a value, or a weak reference to one. */
  private final ClassValue<Object> onClass =
      new ClassValue<>() {
        @Override
        protected Object computeValue(Class<?> type) {
          V value = create(type);
          if (seesCleave(type.getClassLoader())) {
            return value;
          }
          V earlier = ofStrangers.putIfAbsent(type, value);
          return new WeakReference<>(earlier != null ? earlier : value);
        }
      };

  /** Returns the first value for a class. It is never a {@link WeakReference}. */
  protected abstract V create(Class<?> type);

  @SuppressWarnings("unchecked") // It came from create().
  public final V get(Class<?> type) {
    try {
      Object held = onClass.get(type);
      return (V) (held instanceof WeakReference<?> weak ? requireNonNull(weak.get()) : held);
    } finally {
      Reference.reachabilityFence(type); // The map holds the value only while the class is alive.
    }
  }

  private static boolean seesCleave(@Nullable ClassLoader loader) {
    if (loader == null || loader == PerClass.class.getClassLoader()) {
      return loader == PerClass.class.getClassLoader();
    }
    try {
      return Class.forName(Skeleton.class.getName(), false, loader) == Skeleton.class;
    } catch (ClassNotFoundException | LinkageError unseen) {
      return false;
    }
  }
}
