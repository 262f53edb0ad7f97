package dev.cleave.spark;

import dev.cleave.SkeletonException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.apache.spark.util.AccumulatorV2;
import org.jspecify.annotations.Nullable;

/**
 * Turns a user's objects into the bytes that Spark carries. Doing that here, with Java's
 * serialization whatever Spark's serializer is, lets an error say which object was at fault.
 */
final class Wire {
  private Wire() {}

  static final class Writer {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final ObjectOutputStream out;

    Writer() {
      try {
        out = new NoAccumulators(bytes);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    void number(long value) {
      try {
        out.writeLong(value);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    void score(double value) {
      number(Double.doubleToRawLongBits(value));
    }

    /** Writes {@code value}, which an error calls {@code what}. After one, the writer is spoilt. */
    void object(String what, @Nullable Object value) {
      try {
        out.writeObject(value);
      } catch (NoAccumulators.Found e) {
        throw new SkeletonException(
            what
                + " cannot travel on Spark: it holds an accumulator, whose updates would be lost or"
                + " repeated. Return the count as part of the result",
            e);
      } catch (NotSerializableException e) {
        throw new SkeletonException(
            what + " cannot travel on Spark: " + e.getMessage() + " is not Serializable", e);
      } catch (IOException | RuntimeException | StackOverflowError e) {
        String type = value == null ? "null" : value.getClass().getName();
        throw new SkeletonException(
            what + " cannot travel on Spark: serializing " + type + " threw " + e, e);
      }
    }

    byte[] toBytes() {
      try {
        out.flush();
        return bytes.toByteArray();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Spark ties an accumulator to the task that unpacks it, and a skeleton serves many tasks. */
  private static final class NoAccumulators extends ObjectOutputStream {
    static final class Found extends RuntimeException {}

    NoAccumulators(OutputStream out) throws IOException {
      super(out);
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) {
      if (object instanceof AccumulatorV2<?, ?>) {
        throw new Found();
      }
      return object;
    }
  }

  static final class Reader {
    private final ObjectInputStream in;

    Reader(byte[] bytes) {
      try {
        in =
            new ObjectInputStream(new ByteArrayInputStream(bytes)) {
              // On an executor, only the context loader has the jars that were sent with the job.
              @Override
              protected Class<?> resolveClass(ObjectStreamClass type)
                  throws IOException, ClassNotFoundException {
                try {
                  return Class.forName(
                      type.getName(), false, Thread.currentThread().getContextClassLoader());
                } catch (ClassNotFoundException e) {
                  return super.resolveClass(type);
                }
              }
            };
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    long number() {
      try {
        return in.readLong();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    double score() {
      return Double.longBitsToDouble(number());
    }

    @Nullable Object object(String what) {
      try {
        return in.readObject();
      } catch (IOException | ClassNotFoundException | RuntimeException | StackOverflowError e) {
        throw new SkeletonException(what + " could not be read after travelling on Spark: " + e, e);
      }
    }
  }
}
