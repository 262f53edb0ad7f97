package dev.cleave.testing;

/**
 * The switch between the usual run of the tests and the whole one, {@code -Dexhaustive}. The whole
 * run must do at least as much as the usual one.
 */
public final class Exhaustive {
  public static final String PROPERTY = "exhaustive";

  private Exhaustive() {}

  public static boolean isOn() {
    return Boolean.getBoolean(PROPERTY);
  }

  /** Returns {@code usual}, or in the exhaustive run {@code whole}. */
  public static <T> T choose(T usual, T whole) {
    return isOn() ? whole : usual;
  }
}
