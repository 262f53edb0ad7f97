package dev.cleave;

import com.google.common.base.Ascii;
import com.google.common.base.Joiner;
import org.jspecify.annotations.Nullable;

/** A value that may come from a system property or, failing that, an environment variable. */
enum Setting {
  WORKERS("workers", "CLEAVE_WORKERS"),
  QUEUE("queue", "CLEAVE_QUEUE"),
  SPAWN("spawn", "CLEAVE_SPAWN"),
  STEALING("stealing", "CLEAVE_STEALING"),
  MAX_DEPTH("maxDepth", "CLEAVE_MAX_DEPTH");

  private final String setter;
  private final String property;
  private final String variable;

  Setting(String setter, String variable) {
    this.setter = setter;
    this.property = "cleave." + setter;
    this.variable = variable;
  }

  /** Returns {@code value}, as given to the setter, if it is from 1 to {@code max}. */
  int checkCount(int value, int max) {
    if (value < 1 || value > max) {
      throw new IllegalArgumentException(setter + ": " + value + " (expected 1 to " + max + ")");
    }
    return value;
  }

  /** Returns the number from 1 to {@code max} that is set, or null. */
  @Nullable Integer count(int max) {
    String text = text();
    if (text == null) {
      return null;
    }
    try {
      return checkCount(Integer.parseInt(text), max);
    } catch (IllegalArgumentException e) {
      throw bad(text, "1 to " + max);
    }
  }

  /** Returns the constant that is set, or {@code fallback}. */
  <E extends Enum<E>> E choice(E[] choices, E fallback) {
    String text = text();
    if (text == null) {
      return fallback;
    }
    String name = Ascii.toUpperCase(text).replace('-', '_');
    for (E choice : choices) {
      if (choice.name().equals(name)) {
        return choice;
      }
    }
    throw bad(text, "one of " + Joiner.on(", ").join(choices));
  }

  /** Returns the text that is set, without surrounding blanks, or null. */
  @Nullable String text() {
    String text = stripped(System.getProperty(property));
    return text != null ? text : stripped(System.getenv(variable));
  }

  IllegalArgumentException bad(String text, String expected) {
    String source =
        stripped(System.getProperty(property)) != null
            ? "property " + property
            : "variable " + variable;
    return new IllegalArgumentException(
        setter + ": " + text + " (expected " + expected + "; set by the " + source + ")");
  }

  private static @Nullable String stripped(@Nullable String text) {
    return text == null || text.isBlank() ? null : text.strip();
  }
}
