package dev.cleave.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs a main class in a JVM of its own. */
public final class ChildJvm {
  private ChildJvm() {}

  /** Returns the lines printed, having checked that the JVM ended by itself and well. */
  public static List<String> run(Class<?> main, String... jvmOptions) throws Exception {
    return run(main, Map.of(), jvmOptions);
  }

  public static List<String> run(Class<?> main, Map<String, String> variables, String... jvmOptions)
      throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.add("-D" + Exhaustive.PROPERTY + "=" + Exhaustive.isOn());
    command.addAll(List.of(jvmOptions));
    command.add(main.getName());
    Path log = Files.createTempFile("child", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("CLEAVE_.*|.*JAVA.*_OPTIONS"));
    builder.environment().putAll(variables);
    Process child = builder.start();
    try {
      boolean ended = child.waitFor(280, SECONDS);
      List<String> lines = Files.readAllLines(log);
      assertThat(ended).as("ends, having printed %s", lines).isTrue();
      assertThat(child.exitValue()).as("exit status after %s", lines).isZero();
      return lines;
    } finally {
      child.destroyForcibly();
      Files.delete(log);
    }
  }
}
