package dev.cleave.bench.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.Arrays;

/** Opens text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
public final class TextInput {
  private static final int BYTE_ORDER_MARK = 0xFEFF;
  private static final int SAMPLE_BYTES = 256;

  private TextInput() {}

  /** Returns a reader of {@code in}, past any byte-order mark. */
  public static BufferedReader open(InputStream in) throws IOException {
    BufferedInputStream bytes = new BufferedInputStream(in);
    bytes.mark(SAMPLE_BYTES);
    byte[] start = bytes.readNBytes(SAMPLE_BYTES);
    bytes.reset();
    BufferedReader text = new BufferedReader(new InputStreamReader(bytes, charsetOf(start)));
    text.mark(1);
    if (text.read() != BYTE_ORDER_MARK) {
      text.reset();
    }
    return text;
  }

  /** Returns a piece of the input as an error shows it: short, and with no control characters. */
  static String quote(String text) {
    return '"'
        + CharMatcher.javaIsoControl().replaceFrom(Ascii.truncate(text, 40, "..."), '?')
        + '"';
  }

  private static Charset charsetOf(byte[] start) {
    if (startsWith(start, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(start, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    }
    // Without a mark, UTF-16 shows by the zero byte beside each digit and line end.
    if (startsWith(start, 0xFF, 0xFE) || isMostlyZero(start, 1)) {
      return UTF_16LE;
    }
    return startsWith(start, 0xFE, 0xFF) || isMostlyZero(start, 0) ? UTF_16BE : UTF_8;
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    int[] start = new int[Math.min(bytes.length, prefix.length)];
    Arrays.setAll(start, i -> Byte.toUnsignedInt(bytes[i]));
    return Arrays.equals(start, prefix);
  }

  private static boolean isMostlyZero(byte[] bytes, int parity) {
    int zeros = 0;
    for (int i = parity; i < bytes.length; i += 2) {
      zeros += bytes[i] == 0 ? 1 : 0;
    }
    return zeros > bytes.length / 4;
  }
}
