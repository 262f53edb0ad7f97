package dev.cleave.bench.workload;

import dev.cleave.Engine;
import dev.cleave.bench.io.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.util.function.Supplier;

/** A Spark driver in this JVM. It is found by name, so that nothing else here needs Spark. */
public final class Cluster implements AutoCloseable {
  private final Object spark;

  /** Starts a driver for {@code master}. */
  public Cluster(String master) {
    try {
      spark =
          Class.forName("dev.cleave.spark.internal.EmbeddedSpark")
              .getConstructor(String.class)
              .newInstance(master);
    } catch (InvocationTargetException e) {
      throw new BadInputException(
          "cannot start Spark on " + master + ": " + e.getTargetException().getMessage());
    } catch (ReflectiveOperationException | NoClassDefFoundError e) {
      throw new BadInputException(
          "Spark is not on the class path: use the cleave launcher, which adds it");
    }
  }

  public Engine engine() {
    return (Engine) ((Supplier<?>) spark).get();
  }

  @Override
  public void close() {
    try {
      ((Closeable) spark).close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
