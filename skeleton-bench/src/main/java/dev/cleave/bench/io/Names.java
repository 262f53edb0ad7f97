package dev.cleave.bench.io;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Enum constants as a user types them: any case, and {@code -} for {@code _}. */
public final class Names {
  private Names() {}

  public static String of(Enum<?> constant) {
    return normalize(constant.name());
  }

  public static String all(Class<? extends Enum<?>> type) {
    return all(List.of(type.getEnumConstants()));
  }

  public static String all(List<? extends Enum<?>> constants) {
    return constants.stream().map(Names::of).collect(joining(", "));
  }

  public static <E extends Enum<E>> Optional<E> find(Class<E> type, String text) {
    String name = normalize(text);
    return Arrays.stream(type.getEnumConstants()).filter(e -> of(e).equals(name)).findFirst();
  }

  /** Returns the constant named {@code text}, or fails with the choices. */
  public static <E extends Enum<E>> E parse(Class<E> type, String what, String text) {
    return find(type, text)
        .orElseThrow(
            () ->
                new BadInputException(what + ": " + text + " (expected one of " + all(type) + ")"));
  }

  public static String normalize(String text) {
    return text.strip().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
