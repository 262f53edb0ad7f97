package dev.cleave.bench.io;

import com.google.common.base.CharMatcher;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The sorts' file format: one integer a line. */
public final class IntegerLines {
  // Files joined end to end have a byte-order mark in the middle.
  private static final CharMatcher PADDING = CharMatcher.whitespace().or(CharMatcher.is('\uFEFF'));
  private static final Pattern INTEGER = Pattern.compile("[+-]?[0-9]+");

  // A letter before any digit. So "1.5" or "12abc" on the first line is an error and not a title.
  private static final Pattern HEADING = Pattern.compile("\\P{Nd}*[\\p{L}\\uFFFD]");

  private IntegerLines() {}

  /**
   * Reads every integer of {@code in}.
   *
   * @param name the input's name, for messages
   * @param notices is told of a heading that was skipped
   * @throws BadInputException at the first other line that is not blank or an integer
   */
  public static int[] read(InputStream in, String name, Consumer<String> notices)
      throws IOException {
    BufferedReader lines = TextInput.open(in);
    IntStream.Builder values = IntStream.builder();
    boolean first = true;
    long number = 0;
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      number++;
      String text = PADDING.trimFrom(line);
      if (text.isEmpty()) {
        continue;
      }
      if (first && isHeading(text)) {
        notices.accept(
            name + ", line " + number + ": skipped the heading " + TextInput.quote(text));
      } else {
        values.add(parse(text, name, number));
      }
      first = false;
    }
    return values.build().toArray();
  }

  private static boolean isHeading(String text) {
    return text.indexOf('\0') < 0 && HEADING.matcher(text).lookingAt();
  }

  private static int parse(String text, String name, long number) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException e) {
      String fault =
          INTEGER.matcher(text).matches()
              ? " is out of range (expected " + Integer.MIN_VALUE + " to " + Integer.MAX_VALUE + ")"
              : " is not an integer (expected one a line)";
      throw new BadInputException(name + ", line " + number + ": " + TextInput.quote(text) + fault);
    }
  }

  /** Writes one value a line. */
  public static void write(int[] values, Writer out) throws IOException {
    for (int value : values) {
      out.write(Integer.toString(value));
      out.write('\n');
    }
    out.flush();
  }
}
