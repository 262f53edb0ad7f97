package dev.cleave.samples.patterns;

import dev.cleave.Parallel;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** A work pool: every vertex that can be reached from a start. */
public final class Reachable {
  private Reachable() {}

  /** Returns {@code start} and all that its edges lead to. */
  public static <V> Set<V> from(Parallel parallel, V start, Function<V, List<V>> edges) {
    Set<V> seen = ConcurrentHashMap.newKeySet();
    parallel.<V>workPool(
        List.of(start),
        (vertex, pool) -> {
          if (seen.add(vertex)) {
            edges.apply(vertex).forEach(pool);
          }
        });
    return seen;
  }
}
