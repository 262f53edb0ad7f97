package dev.cleave.spark;

import static java.util.Objects.requireNonNull;

import dev.cleave.Skeleton;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A skeleton as it is broadcast. Each executor unpacks it once. */
final class Shipment implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] bytes;
  private transient @Nullable Skeleton<Object, @Nullable Object> unpacked;

  Shipment(Skeleton<?, ?> skeleton) {
    // Each lambda first, so that an error names it. The skeleton then only refers back to them.
    Wire.Writer out = new Wire.Writer();
    out.object("divide", skeleton.divide());

    out.object("base", skeleton.base());
    out.object("threshold", skeleton.threshold());
    out.object("combine", skeleton.combine()); // Last, since a Recursion's refers to the others.
    out.object("the skeleton", skeleton);
    bytes = out.toBytes();
  }

  @SuppressWarnings("unchecked") // A lambda only ever gets what another one returned.
  static Skeleton<Object, @Nullable Object> erase(Skeleton<?, ?> skeleton) {
    return (Skeleton<Object, @Nullable Object>) skeleton;
  }

  synchronized Skeleton<Object, @Nullable Object> skeleton() {
    if (unpacked == null) {
      Wire.Reader in = new Wire.Reader(bytes);
      for (String lambda : new String[] {"divide", "base", "threshold", "combine"}) {
        requireNonNull(in.object(lambda));
      }
      unpacked = erase((Skeleton<?, ?>) requireNonNull(in.object("the skeleton")));
    }
    return unpacked;
  }
}
