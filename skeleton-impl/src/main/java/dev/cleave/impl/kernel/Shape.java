package dev.cleave.impl.kernel;

import dev.cleave.Skeleton;
import java.lang.invoke.MethodHandles;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * What the scheduler has learnt about one combination of lambda classes: whether it is hot enough
 * for a kernel of its own, and whether its jobs tend to end before help could arrive.
 *
 * <p>A shape hangs off the class of {@code divide} and holds nothing of another loader strongly, so
 * it pins none. Its counters are hints, and a lost update does no harm.
 */
public final class Shape {
  /** The problems after which a kernel of its own, about a millisecond to define, pays. */
  static final int HOT_PROBLEMS = 20_000;

  private static final int TINY_STREAK = 4;

  private static final ClassValue<List<Shape>> BY_DIVIDE =
      new ClassValue<>() {
        @Override
        protected List<Shape> computeValue(Class<?> divide) {
          return new CopyOnWriteArrayList<>();
        }
      };

  static {
    // Now, and not in a job: a class whose initialiser meets a full heap stays broken.
    try {
      MethodHandles.lookup().ensureInitialized(RecursiveKernel.class);
    } catch (IllegalAccessException e) {
      throw new LinkageError("the kernel is out of its own package's reach", e);
    }
  }

  private static final class Keyed {
    static final PerClass<Shape> SHAPES =
        new PerClass<>(type -> new Shape(/* keyed= */ true, type, type, type));
  }

  /** Whether it is a pattern's, whose skeletons may be of any classes. */
  private final boolean keyed;

  private final WeakReference<Class<?>> combine;
  private final WeakReference<Class<?>> base;
  private final WeakReference<Class<?>> threshold;

  // Exists only to be copied, and holds no lambda that captures anything.
  private volatile @Nullable Kernel prototype;
  private long problems;
  private int tinyJobs;
  private boolean seenOutsideInitializer;

  private Shape(boolean keyed, Class<?> combine, Class<?> base, Class<?> threshold) {
    this.keyed = keyed;
    this.combine = new WeakReference<>(combine);
    this.base = new WeakReference<>(base);
    this.threshold = new WeakReference<>(threshold);
  }

  /** Returns the shape of a companion pattern's jobs for the lambda class {@code key}. */
  public static Shape of(Class<?> key) {
    return Keyed.SHAPES.get(key);
  }

  /** Returns the shape of {@code skeleton}. */
  public static Shape of(Skeleton<?, ?> skeleton) {
    List<Shape> shapes = BY_DIVIDE.get(skeleton.divide().getClass());
    Shape shape = find(shapes, skeleton);
    return shape != null ? shape : add(shapes, skeleton);
  }

  private static @Nullable Shape find(List<Shape> shapes, Skeleton<?, ?> skeleton) {
    for (Shape shape : shapes) {
      if (shape.base.get() == skeleton.base().getClass()
          && shape.combine.get() == skeleton.combine().getClass()
          && shape.threshold.get() == skeleton.threshold().getClass()) {
        return shape;
      }
    }
    return null;
  }

  private static synchronized Shape add(List<Shape> shapes, Skeleton<?, ?> skeleton) {
    Shape added = find(shapes, skeleton);
    if (added == null) {
      if (!shapes.isEmpty()) {
        shapes.removeIf(Shape::isUnloaded);
      }
      added =
          new Shape(
              /* keyed= */ false,
              skeleton.combine().getClass(),
              skeleton.base().getClass(),
              skeleton.threshold().getClass());
      shapes.add(added);
    }
    return added;
  }

  private boolean isUnloaded() {
    return base.get() == null || combine.get() == null || threshold.get() == null;
  }

  /** Returns a new kernel: of the shape's own class if it has one, else of the shared class. */
  public Kernel newKernel(Skeleton<Object, @Nullable Object> skeleton, Owner owner) {
    Kernel own = prototype;
    return own != null ? own.copy(skeleton, owner) : new RecursiveKernel(skeleton, owner);
  }

  /** Counts problems run by {@code kernel}, and returns whether a new kernel would be better. */
  public boolean outgrows(
      Skeleton<Object, @Nullable Object> skeleton, Kernel kernel, long moreProblems) {
    Kernel own = prototype;
    if (own == null) {
      problems += moreProblems;
      if (problems < HOT_PROBLEMS) {
        return false;
      }
      own = specialize(keyed ? FixedLambdas.NONE : FixedLambdas.of(skeleton));
    }
    return own.getClass() != kernel.getClass();
  }

  @SuppressWarnings("NullAway") // The prototype never runs, and so has no owner.
  private synchronized Kernel specialize(FixedLambdas fixed) {
    Kernel own = prototype;
    if (own == null) {
      Skeleton<Object, @Nullable Object> blank =
          Kernel.erase(
              Skeleton.builder()
                  .divide(problem -> List.of())
                  .combine(results -> results)
                  .base(problem -> problem)
                  .threshold(problem -> true)
                  .build());

      own =
          ClassCopies.instantiate(
                  MethodHandles.lookup(), RecursiveKernel.class, Kernel.class, fixed, blank, null)
              .orElse(new RecursiveKernel(blank, null));
      prototype = own;
    }
    return own;
  }

  /** Returns whether the last few jobs were all too short to be helped. */
  public boolean isUsuallyTiny() {
    return tinyJobs >= TINY_STREAK;
  }

  /** Records how a job went. In the steady state this writes nothing. */
  public void recordJob(boolean tiny) {
    int streak = tiny ? Math.min(tinyJobs + 1, TINY_STREAK) : 0;
    if (streak != tinyJobs) {
      tinyJobs = streak;
    }
  }

  /**
   * Returns whether this thread is in a static initialiser, for whose class any other thread that
   * ran the lambdas might wait for ever. Walking the stack is slow, so it stops at the first "no":
   * by then the class that made the lambdas has been initialised.
   */
  public boolean isInStaticInitializer() {
    if (seenOutsideInitializer) {
      return false;
    }
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getMethodName().equals("<clinit>")) {
        return true;
      }
    }
    seenOutsideInitializer = true;
    return false;
  }
}
