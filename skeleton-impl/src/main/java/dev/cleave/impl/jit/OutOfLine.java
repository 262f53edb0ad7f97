package dev.cleave.impl.jit;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Calls a slow path where the JIT cannot inline it.
 *
 * <p>The JIT inlines any call that has been made a hundred times, however rare it is beside its
 * neighbours. A kernel's slow paths would then make its recursion several times as large, and too
 * large to be inlined where that matters. Java has no annotation against this, but the JIT does not
 * look through a method handle that is not a constant.
 */
public final class OutOfLine {
  @SuppressWarnings("FieldCanBeFinal") // It would then be a constant.
  private static MethodHandle accept = findAccept();

  private OutOfLine() {}

  private static MethodHandle findAccept() {
    try {
      return MethodHandles.publicLookup()
          .findVirtual(
              BiConsumer.class,
              "accept",
              MethodType.methodType(void.class, Object.class, Object.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("BiConsumer has no accept", e);
    }
  }

  /** Calls {@code slowPath.accept(target, argument)}. */
  public static <T> void call(
      BiConsumer<T, @Nullable Object> slowPath, T target, @Nullable Object argument) {
    try {
      accept.invokeExact(slowPath, (Object) target, argument);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable impossible) {
      throw new AssertionError(impossible);
    }
  }
}
