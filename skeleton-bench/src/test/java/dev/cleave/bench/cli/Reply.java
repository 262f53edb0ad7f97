package dev.cleave.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** What a command printed and returned. */
record Reply(int status, String out, String err) {
  static Reply of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.execute(
            Main.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err)),
            Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    return new Reply(status, out.toString(), err.toString());
  }

  JsonObject json() {
    assertThat(status).as(err).isZero();
    return JsonParser.parseString(out).getAsJsonObject();
  }

  void assertRefused(String... fragments) {
    assertThat(status).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).startsWith("cleave: ").hasLineCount(1).contains(fragments);
  }
}
