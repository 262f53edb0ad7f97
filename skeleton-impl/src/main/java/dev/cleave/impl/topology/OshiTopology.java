package dev.cleave.impl.topology;

import java.util.OptionalInt;
import oshi.SystemInfo;

/** The only class that names OSHI, so that its absence fails no other. */
final class OshiTopology {
  private OshiTopology() {}

  static OptionalInt cores() {
    int cores = new SystemInfo().getHardware().getProcessor().getPhysicalProcessorCount();
    return cores > 0 ? OptionalInt.of(cores) : OptionalInt.empty();
  }
}
