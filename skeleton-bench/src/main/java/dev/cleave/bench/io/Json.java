package dev.cleave.bench.io;

import com.google.gson.GsonBuilder;

/** JSON as the command line writes it. */
public final class Json {
  private Json() {}

  /** Returns {@code value} indented, with a final line end. */
  public static String pretty(Object value) {
    return new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(value)
        + "\n";
  }

  /** Returns {@code value} with {@code <} and {@code &} escaped, so that it may stand in HTML. */
  public static String forHtml(Object value) {
    return new GsonBuilder().create().toJson(value);
  }
}
