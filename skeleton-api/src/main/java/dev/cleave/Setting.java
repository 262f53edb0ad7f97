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
  MAX_DEPTH("maxDepth", "CLEAVE_MAX_DEPTH"),
  MAX_SPARE_THREADS("maxSpareThreads", "CLEAVE_MAX_SPARE_THREADS", 0),
  SCHEDULE("schedule", "CLEAVE_SCHEDULE");

  private final String setter;
  private final String property;
  private final String variable;
  private final @Nullable String variableText;

  private final int least;

  Setting(String setter, String variable) {
    this(setter, variable, 1);
  }

  Setting(String setter, String variable, int least) {
    this.least = least;
    this.setter = setter;
    this.property = "cleave." + setter;
    this.variable = variable;
    this.variableText = stripped(System.getenv(variable));
  }

  /** Returns {@code value}, as given to the setter, if it is from the least to {@code max}. */
  int checkCount(int value, int max) {
    if (value < least || value > max) {
      throw new IllegalArgumentException(
          setter + ": " + value + " (expected " + least + " to " + max + ")");
    }
    return value;
  }

  /** Returns the number up to {@code max} that is set, or null. */
  @Nullable Integer count(int max) {
    String text = text();
    if (text == null) {
      return null;
    }
    try {
      return checkCount(Integer.parseInt(text), max);
    } catch (IllegalArgumentException e) {
      throw bad(text, least + " to " + max);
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
    return text != null ? text : variableText;
  }

  /** Says where the text comes from. */
  String source() {
    return stripped(System.getProperty(property)) != null
        ? "set by the property " + property
        : "set by the variable " + variable;
  }

  private IllegalArgumentException bad(String text, String expected) {
    return new IllegalArgumentException(
        setter + ": " + text + " (expected " + expected + "; " + source() + ")");
  }

  private static @Nullable String stripped(@Nullable String text) {
    return text == null || text.isBlank() ? null : text.strip();
  }
}
