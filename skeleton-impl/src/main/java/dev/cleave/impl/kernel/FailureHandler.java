package dev.cleave.impl.kernel;

/** Hears what a kernel's lambdas throw. */
public interface FailureHandler {
  /** Called on the kernel's thread, perhaps with the heap full. */
  void failed(Throwable thrown, Lambda lambda, int depth, Object problem);
}
