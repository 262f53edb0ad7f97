package dev.cleave.impl.kernel;

/** Keeps a kernel's counters, written at every divide, off the cache line of the object before. */
@SuppressWarnings("unused")
abstract class KernelPadding {
  int gap;
  long a0, a1, a2, a3, a4, a5;
}
