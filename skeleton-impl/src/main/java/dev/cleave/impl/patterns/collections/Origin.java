package dev.cleave.impl.patterns.collections;

import com.google.common.collect.ImmutableList;
import dev.cleave.impl.jit.PerClass;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Who wrote a spliterator's {@code trySplit}. That tells what its characteristics do not: whether
 * its items outlive their turn, and whether a split keeps their order and takes little memory.
 */
enum Origin {
  /** The JDK's for a sequence. Each split copies a longer batch than the last, without limit. */
  SEQUENCE,

  /** A {@link HashMap}'s. It calls itself unordered, but a split gives the earlier buckets. */
  HASH_MAP,

  /** A {@link ConcurrentHashMap}'s, whose split gives the later buckets. */
  CONCURRENT_HASH_MAP,

  /** That of an array, or of another of the JDK's collections. */
  COLLECTION,

  /** One of Guava's, which wraps another. */
  GUAVA,

  /** A stream's, a file's, the program's own or a third party's. */
  UNKNOWN;

  @SuppressWarnings("JdkObsolete") // Only its spliterator's class is wanted.
  private static final Set<Class<?>> SEQUENCES =
      Set.of(
          Spliterators.spliteratorUnknownSize(Collections.emptyIterator(), 0).getClass(),
          Spliterators.AbstractSpliterator.class,
          new LinkedList<>().spliterator().getClass());

  private static final Set<Class<?>> HASH_MAPS = classesOfViews(new HashMap<>());

  private static final Set<Class<?>> CONCURRENT_HASH_MAPS =
      classesOfViews(new ConcurrentHashMap<>());

  private static final PerClass<Origin> BY_CLASS =
      new PerClass<>() {
        @Override
        protected Origin create(Class<?> spliterator) {
          return ofAuthor(Origin.authorOf(spliterator, "trySplit"));
        }
      };

  static Origin of(Spliterator<?> items) {
    return BY_CLASS.get(items.getClass());
  }

  boolean isHashMap() {
    return this == HASH_MAP || this == CONCURRENT_HASH_MAP;
  }

  /** Returns the class that declares a public method of {@code type}. */
  static Class<?> authorOf(Class<?> type, String method, Class<?>... parameters) {
    try {
      return type.getMethod(method, parameters).getDeclaringClass();
    } catch (NoSuchMethodException | LinkageError hidden) {
      return type; // As in a native image. Whatever is not known is read with the most care.
    }
  }

  /** Returns whether {@code type} belongs to the JDK's collections. */
  static boolean isJdkCollection(Class<?> type) {
    String home = type.getPackageName();
    return home.equals("java.util") || home.equals("java.util.concurrent");
  }

  private static Origin ofAuthor(Class<?> author) {
    if (SEQUENCES.contains(author)) {
      return SEQUENCE;
    } else if (HASH_MAPS.contains(author)) {
      return HASH_MAP;
    } else if (CONCURRENT_HASH_MAPS.contains(author)) {
      return CONCURRENT_HASH_MAP;
    } else if (isJdkCollection(author)) {
      return COLLECTION;
    } else if (author.getPackageName().equals(ImmutableList.class.getPackageName())) {
      return GUAVA;
    }
    return UNKNOWN;
  }

  private static Set<Class<?>> classesOfViews(Map<?, ?> map) {
    return Set.of(
        map.keySet().spliterator().getClass(),
        map.values().spliterator().getClass(),
        map.entrySet().spliterator().getClass());
  }
}
