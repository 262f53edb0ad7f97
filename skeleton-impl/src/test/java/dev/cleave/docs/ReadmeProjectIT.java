package dev.cleave.docs;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cleave.testing.Examples;
import dev.cleave.testing.Markdown;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Builds the README's example as a project of its own, against the installed artifacts. */
class ReadmeProjectIT {
  // The build's own repository serves the plugins, so that they are not downloaded again.
  @SuppressWarnings("InlineFormatString")
  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>example</groupId><artifactId>example</artifactId><version>1</version>
        <properties><maven.compiler.release>17</maven.compiler.release></properties>
        <dependencies>%s</dependencies>
        <repositories><repository><id>build</id><url>%s</url></repository></repositories>
        <pluginRepositories><pluginRepository><id>build</id><url>%2$s</url></pluginRepository></pluginRepositories>
      </project>
      """;

  @TempDir Path project;

  @ParameterizedTest(name = "on the module path: {0}")
  @ValueSource(booleans = {false, true})
  void buildsAndPrintsWhatTheReadmeSays(boolean modular) throws Exception {
    Path readme = Markdown.ROOT.resolve("README.md");
    String example = Markdown.blocks(readme, "java").get(0);
    Path sources = Files.createDirectories(project.resolve("src/main/java/example"));
    Files.writeString(sources.resolve("Fib.java"), example);
    if (modular) {
      Files.writeString(
          sources.resolveSibling("module-info.java"), "module example { requires dev.cleave; }");
    }
    String repository = Path.of(System.getProperty("build.repository")).toUri().toString();
    Files.writeString(
        project.resolve("pom.xml"),
        String.format(POM, Markdown.blocks(readme, "xml").get(0), repository));

    run(
        Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
        "--batch-mode",
        "-Dmaven.repo.local=" + System.getProperty("installed.repository"),
        "org.apache.maven.plugins:maven-compiler-plugin:3.16.0:compile",
        "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath",
        "-Dmdep.outputFile=path.txt");
    String path =
        "target/classes" + File.pathSeparator + Files.readString(project.resolve("path.txt"));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

    assertThat(path).doesNotContain("oshi");
    assertThat(
            modular
                ? run(java, "-p", path, "-m", "example/example.Fib")
                : run(java, "-cp", path, "example.Fib"))
        .hasSize(2)
        .isEqualTo(Examples.promisedOutput(example));
    if (modular) {
      String jlink = Path.of(System.getProperty("java.home"), "bin", "jlink").toString();
      run(
          jlink,
          "--module-path",
          path,
          "--add-modules",
          "example,dev.cleave.impl",
          "--output",
          "image");
      assertThat(run(project.resolve("image/bin/java").toString(), "-m", "example/example.Fib"))
          .isEqualTo(Examples.promisedOutput(example));
    }
  }

  private List<String> run(String... command) throws Exception {
    Path log = project.resolve("log.txt");
    Process process =
        new ProcessBuilder(command)
            .directory(project.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(10, MINUTES)).isTrue();
      assertThat(process.exitValue()).as(Files.readString(log)).isZero();
      return Files.readAllLines(log);
    } finally {
      process.destroyForcibly();
    }
  }
}
