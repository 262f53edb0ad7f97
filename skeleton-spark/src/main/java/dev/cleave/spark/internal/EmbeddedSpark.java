package dev.cleave.spark.internal;

import dev.cleave.Engine;
import dev.cleave.spark.SparkEngine;
import java.io.Closeable;
import java.io.File;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A Spark driver in this JVM, with quiet logs and no web UI. The command line reaches it by name,
 * and through the JDK's interfaces, so that it needs no Spark to build.
 */
public final class EmbeddedSpark implements Supplier<Engine>, Closeable {
  private final JavaSparkContext context;

  /** Starts a driver. Unless {@code master} is a real cluster's, it binds to loopback. */
  public EmbeddedSpark(String master) {
    this(master, Map.of());
  }

  /** Starts a driver, with settings of the caller's besides. */
  public EmbeddedSpark(String master, Map<String, String> settings) {
    quietLogs();
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    conf.setMaster(master)
        .setAppName("cleave")
        .set("spark.ui.enabled", "false")
        .set("spark.ui.showConsoleProgress", "false");
    String[] ownCode = ownCode();
    if (master.startsWith("local")) {
      conf.set("spark.driver.host", "127.0.0.1").set("spark.driver.bindAddress", "127.0.0.1");
      conf.set("spark.executor.extraClassPath", String.join(File.pathSeparator, ownCode));
    } else {
      conf.setJars(ownCode);
    }
    context = new JavaSparkContext(conf);
  }

  /** Silences Spark, unless the user has configured its logs. Call it before Spark starts. */
  public static void quietLogs() {
    if (System.getProperty("log4j2.configurationFile") == null) {
      System.getProperties()
          .putIfAbsent(
              "log4j.configurationFile", "classpath:dev/cleave/spark/internal/quiet.properties");
    }
  }

  /** Returns Cleave's and the samples' entries of the class path. */
  private static String[] ownCode() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .map(File::new)
        .filter(entry -> entry.getName().matches("(skeleton-|src-samples).*|.*classes"))
        .map(File::getAbsolutePath)
        .toArray(String[]::new);
  }

  /** Returns the context. */
  public JavaSparkContext context() {
    return context;
  }

  @Override
  public Engine get() {
    return SparkEngine.of(context);
  }

  @Override
  public void close() {
    context.close();
  }
}
