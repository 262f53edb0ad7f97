package dev.cleave.impl.kernel;

import java.util.Locale;

/** The four lambdas, for saying which one failed. */
public enum Lambda {
  DIVIDE,
  COMBINE,
  BASE,
  THRESHOLD;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
