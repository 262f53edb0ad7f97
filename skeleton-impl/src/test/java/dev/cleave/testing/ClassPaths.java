package dev.cleave.testing;

import java.net.URL;

/** For tests that put a class path together. */
public final class ClassPaths {
  private ClassPaths() {}

  /** Returns the jar or folder that {@code type} was loaded from. */
  public static URL locationOf(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }
}
