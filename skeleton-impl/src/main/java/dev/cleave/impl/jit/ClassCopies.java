package dev.cleave.impl.jit;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.Optional;

/**
 * Copies a class, so that the JIT profiles the copy's call sites afresh.
 *
 * <p>The copy is a hidden class that its loader does not hold, so it goes when its last instance
 * does.
 */
public final class ClassCopies {
  private ClassCopies() {}

  /**
   * Returns an instance of a new copy of {@code template}, or nothing where classes cannot be read
   * or defined, as in a native image.
   *
   * @param lookup a lookup in the template's package
   * @param template a class with a constructor that takes nothing
   * @param data what the copy's initialiser gets from {@link #dataOf}
   */
  public static <T> Optional<T> instantiate(
      MethodHandles.Lookup lookup, Class<? extends T> template, Class<T> type, Object data) {
    try (InputStream in = template.getResourceAsStream(template.getSimpleName() + ".class")) {
      if (in == null) {
        return Optional.empty();
      }
      Class<?> copy =
          lookup.defineHiddenClassWithClassData(in.readAllBytes(), data, true).lookupClass();
      Constructor<?> constructor = copy.getDeclaredConstructor();
      constructor.setAccessible(true);
      return Optional.of(type.cast(constructor.newInstance()));
    } catch (IOException | ReflectiveOperationException | RuntimeException | Error e) {
      // The template does the same work, only slower.
      return Optional.empty();
    }
  }

  /** Returns the data of a copy, given that copy's own lookup. */
  public static <T> T dataOf(MethodHandles.Lookup copy, Class<T> type) {
    try {
      return MethodHandles.classData(copy, "_", type);
    } catch (IllegalAccessException e) {
      throw new LinkageError("a copy cannot read its own data", e);
    }
  }
}
