package dev.cleave.spark;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.MapMaker;
import dev.cleave.Skeleton;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A skeleton as it is broadcast: plain bytes, which no serializer needs to have registered. Each
 * executor unpacks them once.
 */
final class Shipment {
  private static final Map<byte[], Skeleton<Object, @Nullable Object>> UNPACKED =
      new MapMaker().weakKeys().makeMap();

  private Shipment() {}

  static byte[] pack(Skeleton<?, ?> skeleton) {
    // Each lambda first, so that an error names it. The skeleton then only refers back to them.
    Wire.Writer out = new Wire.Writer();
    out.object("divide", skeleton.divide());

    out.object("base", skeleton.base());
    out.object("threshold", skeleton.threshold());
    out.object("combine", skeleton.combine()); // Last, since a Recursion's refers to the others.
    out.object("the skeleton", skeleton);
    return out.toBytes();
  }

  @SuppressWarnings("unchecked") // A lambda only ever gets what another one returned.
  static Skeleton<Object, @Nullable Object> erase(Skeleton<?, ?> skeleton) {
    return (Skeleton<Object, @Nullable Object>) skeleton;
  }

  static synchronized Skeleton<Object, @Nullable Object> unpack(byte[] bytes) {
    Skeleton<Object, @Nullable Object> unpacked = UNPACKED.get(bytes);
    if (unpacked == null) {
      Wire.Reader in = new Wire.Reader(bytes);
      for (String lambda : new String[] {"divide", "base", "threshold", "combine"}) {
        requireNonNull(in.object(lambda));
      }
      unpacked = erase((Skeleton<?, ?>) requireNonNull(in.object("the skeleton")));
      UNPACKED.put(bytes, unpacked);
    }
    return unpacked;
  }
}
