package dev.cleave.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;

/** Compiles and runs the code that a page or a Javadoc comment shows. */
public final class Examples {
  private static final Pattern PRINTS = Pattern.compile("// prints (.*)");
  private static final Pattern MAIN_CLASS =
      Pattern.compile("(?s)package (\\w+);.*?public class (\\w+)");
  private static final Pattern METHOD = Pattern.compile("(?ms)^(?:static|void) [^\n]*\\{\n.*?^}\n");

  private Examples() {}

  /** Returns the lines that the code's "// prints" comments promise. */
  public static List<String> promisedOutput(String code) {
    return PRINTS.matcher(code).results().map(comment -> comment.group(1)).toList();
  }

  /**
   * Runs blocks of Java, and checks that they print what they promise. A block that is a whole
   * class runs by itself. The others run in order, as one method, beside any methods that they
   * declare.
   */
  public static void assertRun(List<String> blocks, Path scratch, String... imports)
      throws Exception {
    StringBuilder methods = new StringBuilder();
    StringBuilder statements = new StringBuilder();
    for (String block : blocks) {
      Matcher whole = MAIN_CLASS.matcher(block);
      if (whole.find()) {
        assertRuns(whole.group(1), whole.group(2), block, scratch);
      } else {
        METHOD.matcher(block).results().forEach(method -> methods.append(method.group()));
        statements.append(METHOD.matcher(block).replaceAll(""));
      }
    }
    if (methods.length() + statements.length() > 0) {
      StringBuilder source = new StringBuilder("package page;\n");
      for (String name :
          List.of(
              "dev.cleave",
              "java.time",
              "java.util",
              "java.util.concurrent",
              "java.util.concurrent.atomic",
              "java.util.function",
              "java.util.stream",
              "java.nio.file")) {
        source.append("import ").append(name).append(".*;\n");
      }
      for (String name : imports) {
        source.append("import ").append(name).append(";\n");
      }
      source.append("public class Page {\n").append(methods);
      source.append("public static void main(String[] args) throws Exception {\n");
      assertRuns("page", "Page", source.append(statements).append("}}").toString(), scratch);
    }
  }

  private static void assertRuns(String pack, String name, String source, Path scratch)
      throws Exception {
    Path file = Files.writeString(scratch.resolve(name + ".java"), source);
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    String[] javac = {
      "-proc:none",
      "-cp",
      System.getProperty("java.class.path"),
      "-d",
      scratch.toString(),
      file.toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, output, output, javac))
        .as("%s", output)
        .isZero();

    output.reset();
    PrintStream console = System.out;
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {scratch.toUri().toURL()}, own)) {
      System.setOut(new PrintStream(output, true, UTF_8));
      Thread.currentThread().setContextClassLoader(loader);
      loader
          .loadClass(pack + "." + name)
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } finally {
      Thread.currentThread().setContextClassLoader(own);
      System.setOut(console);
    }
    // What follows the promised lines, such as a report full of timings, is free.
    List<String> promised = promisedOutput(source);
    if (!promised.isEmpty()) {
      assertThat(output.toString(UTF_8).lines().toList()).containsSubsequence(promised);
    }
  }
}
