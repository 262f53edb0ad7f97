package dev.cleave.impl.kernel;

import dev.cleave.impl.jit.ClassCopies;
import dev.cleave.impl.jit.PerClass;
import dev.cleave.impl.sync.StackRoom;
import dev.cleave.internal.Form;
import java.lang.invoke.MethodHandles;
import java.lang.ref.WeakReference;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the kernel class of one combination of lambda classes.
 *
 * <p>If all skeletons ran on one class, its calls to their lambdas would never inline. So once a
 * combination has solved enough problems, it gets a {@linkplain ClassCopies copy} of that class. In
 * the copy, each lambda that captures nothing is a constant, which the JIT calls with no load and
 * no check of class.
 *
 * <p>A cache hangs off the class of the first lambda and holds nothing of another loader strongly,
 * so it pins none.
 *
 * @param <F> what makes the kernels: a blank instance of the class that is copied
 */
public final class KernelCache<F> {
  /** The problems after which a kernel of its own, about a millisecond to define, pays. */
  static final int HOT_PROBLEMS = 20_000;

  private static final PerClass<List<KernelCache<?>>> BY_FIRST_LAMBDA =
      new PerClass<>() {
        @Override
        protected List<KernelCache<?>> create(Class<?> lambda) {
          return new CopyOnWriteArrayList<>();
        }
      };

  private final Class<F> type;
  private final F shared;
  private final List<WeakReference<Class<?>>> classes = new ArrayList<>();
  private volatile @Nullable F own;
  private long problems; // A lost update only delays the copy.

  private KernelCache(Class<F> type, F shared, @Nullable Object[] lambdas) {
    this.type = type;
    this.shared = shared;
    for (Object lambda : lambdas) {
      classes.add(new WeakReference<>(classOf(lambda)));
    }
  }

  /** Returns the cache of the kernels that {@code shared} makes for lambdas of these classes. */
  public static <F> KernelCache<F> of(Class<F> type, F shared, @Nullable Object[] lambdas) {
    List<KernelCache<?>> caches = BY_FIRST_LAMBDA.get(classOf(lambdas[0]));
    KernelCache<F> cache = find(caches, shared, lambdas);
    return cache != null ? cache : add(caches, new KernelCache<>(type, shared, lambdas), lambdas);
  }

  private static Class<?> classOf(@Nullable Object lambda) {
    return lambda == null ? Void.class : lambda.getClass();
  }

  @SuppressWarnings("unchecked") // It has the same factory.
  private static <F> @Nullable KernelCache<F> find(
      List<KernelCache<?>> caches, F shared, @Nullable Object[] lambdas) {
    for (KernelCache<?> cache : caches) {
      if (cache.shared == shared && cache.isFor(lambdas)) {
        return (KernelCache<F>) cache;
      }
    }
    return null;
  }

  private boolean isFor(@Nullable Object[] lambdas) {
    for (int i = 1; i < lambdas.length; i++) {
      if (classes.get(i).get() != classOf(lambdas[i])) {
        return false;
      }
    }
    return true;
  }

  private static synchronized <F> KernelCache<F> add(
      List<KernelCache<?>> caches, KernelCache<F> added, @Nullable Object[] lambdas) {
    KernelCache<F> earlier = find(caches, added.shared, lambdas);
    if (earlier != null) {
      return earlier;
    }
    if (!caches.isEmpty()) {
      caches.removeIf(cache -> cache.classes.stream().anyMatch(lambda -> lambda.get() == null));
    }
    caches.add(added);
    return added;
  }

  /** Returns what makes the kernels: their own class if they have one, else the shared class. */
  public F factory() {
    F copy = own;
    return copy != null ? copy : shared;
  }

  /** Counts problems that {@code form} has solved, which may change the {@link #factory}. */
  public void count(Form form, long moreProblems) {
    if (own == null) {
      problems += moreProblems;
      if (problems >= HOT_PROBLEMS) {
        copy(form);
      }
    }
  }

  private synchronized void copy(Form form) {
    if (own != null) {
      return;
    }
    try {
      // Reflection initialises classes of the JDK's, which an overflow would break for good.
      StackRoom.checkPlenty();
      own =
          ClassCopies.instantiate(
                  MethodHandles.lookup(),
                  shared.getClass().asSubclass(type),
                  type,
                  constantsOf(form))
              .orElse(shared);
    } catch (VirtualMachineError | LinkageError noRoom) {
      problems = 0; // The shared class goes on until the next try.
    }
  }

  /**
   * Returns {@code form} with null for each part that may differ from one skeleton to the next. The
   * copy of the kernel keeps that for good, so it must hold nothing that a lambda has captured.
   */
  static Form constantsOf(Form form) {
    ClassLoader home = classOf(form.lambdas()[0]).getClassLoader();
    RecordComponent[] parts = form.getClass().getRecordComponents();
    Class<?>[] types = new Class<?>[parts.length];
    @Nullable Object[] constants = new Object[parts.length];
    try {
      for (int i = 0; i < parts.length; i++) {
        types[i] = parts[i].getType();
        Object part = parts[i].getAccessor().invoke(form);
        constants[i] = isConstant(classOf(part), home) ? part : null;
      }
      return form.getClass().getConstructor(types).newInstance(constants);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a form is not a public record", e);
    }
  }

  // An object of a written class could tell itself from another, while a lambda has no "this". And
  // a constant of another loader would be pinned by the first lambda's class.
  private static boolean isConstant(Class<?> type, @Nullable ClassLoader home) {
    boolean isLambda =
        type.isHidden() && type.isSynthetic() && type.getSuperclass() == Object.class;
    return isLambda && type.getClassLoader() == home && hasNoFields(type);
  }

  private static boolean hasNoFields(Class<?> type) {
    try {
      return type.getDeclaredFields().length == 0;
    } catch (SecurityException notAllowedToLook) {
      return false;
    }
  }
}
