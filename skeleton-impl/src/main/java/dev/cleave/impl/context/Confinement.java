package dev.cleave.impl.context;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cleave.impl.jit.PerClass;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a job that was started from a static initialiser on its caller's thread.
 *
 * <p>A lambda's body is a static method of the class that it was written in. While that class is
 * being initialised, any other thread that calls the lambda waits for the initialiser, which is
 * waiting for the job. Only a walk of the caller's stack shows this, and takes microseconds. So the
 * walk is put off until the job wants a second thread, and is left out if each of its lambdas has
 * been used outside an initialiser before: the class that wrote it is then ready. That says nothing
 * of a lambda of the JDK's or of Cleave's, which may be wrapped around anyone's.
 */
public final class Confinement {
  /** Whether each lambda class has been used outside an initialiser. */
  private static final PerClass<AtomicBoolean> READY =
      new PerClass<>() {
        @Override
        protected AtomicBoolean create(Class<?> lambda) {
          return new AtomicBoolean();
        }
      };

  private final Thread submitter = Thread.currentThread();
  private final @Nullable Object[] lambdas;
  private final @Nullable Confinement outer;

  /** Null until it is known. */
  private volatile @Nullable Boolean confined;

  /**
   * Creates the check, on the submitting thread.
   *
   * @param outer the check of the job whose lambda submits this one, or null
   */
  public Confinement(@Nullable Object[] lambdas, @Nullable Confinement outer) {
    this.lambdas = lambdas;
    // Only an open question is worth keeping. Jobs that each start the next must not chain up.
    this.outer = outer == null || Boolean.FALSE.equals(outer.confined) ? null : outer;
  }

  /**
   * Any thread, while the submitter is in the job or submitting it. Returns whether other threads
   * must keep out.
   */
  @CanIgnoreReturnValue
  public boolean isConfined() {
    Boolean known = confined;
    if (known != null) {
      return known;
    }
    boolean found = (outer != null && outer.isConfined()) || (hasNewLambda() && isInInitializer());
    // Another thread may have caught a lambda initialising some class, and so must look again.
    if (!found || Thread.currentThread() == submitter) {
      confined = found;
    }
    return found;
  }

  private boolean hasNewLambda() {
    for (Object lambda : lambdas) {
      if (lambda != null && !READY.get(lambda.getClass()).get()) {
        return true;
      }
    }
    return false;
  }

  private boolean isInInitializer() {
    for (StackTraceElement frame : submitter.getStackTrace()) {
      if (frame.getMethodName().equals("<clinit>")) {
        return true;
      }
    }
    for (Object lambda : lambdas) {
      if (lambda != null && !mayBeWrapper(lambda.getClass())) {
        READY.get(lambda.getClass()).set(true);
      }
    }
    return false;
  }

  private static boolean mayBeWrapper(Class<?> lambda) {
    String home = lambda.getPackageName();
    return home.startsWith("java.")
        || home.startsWith("com.google.common.")
        || home.equals("dev.cleave")
        || home.equals("dev.cleave.internal")
        || home.startsWith("dev.cleave.impl.");
  }
}
