package dev.cleave.impl.profile;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;

/** Writes maps, lists, strings, numbers and booleans, so that the library needs no JSON library. */
final class Json {
  private Json() {}

  /** Returns an object of names and values, given in turn. */
  static Map<Object, Object> object(Object... namesAndValues) {
    Map<Object, Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      fields.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return fields;
  }

  static String write(Object value) {
    if (value instanceof Map<?, ?> fields) {
      StringJoiner text = new StringJoiner(",", "{", "}");
      fields.forEach((name, field) -> text.add(quote(name.toString()) + ":" + write(field)));
      return text.toString();
    }
    if (value instanceof Iterable<?> items) {
      StringJoiner text = new StringJoiner(",", "[", "]");
      items.forEach(item -> text.add(write(item)));
      return text.toString();
    }
    return value instanceof String string ? quote(string) : value.toString();
  }

  // Plain ASCII without markup, so that it is safe in any encoding, and inside a page.
  private static String quote(String string) {
    StringBuilder text = new StringBuilder("\"");
    string
        .chars()
        .forEach(
            c ->
                text.append(
                    c < ' ' || c > '~' || "\"\\<>&".indexOf(c) >= 0
                        ? String.format("\\u%04x", c)
                        : Character.toString(c)));
    return text.append('"').toString();
  }
}
