package dev.cleave.impl.topology;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.OptionalInt;
import java.util.StringTokenizer;

/**
 * Reads the CPU topology from procfs and sysfs.
 *
 * <p>A core is a set of sibling CPUs, which holds across sockets and hybrid cores, where core ids
 * repeat or skip. This runs before the first job, so it avoids regular expressions and channels:
 * both are slow to load, and a channel would fail on an interrupted thread.
 */
final class LinuxTopology {
  private static final String MASK_FIELD = "\nCpus_allowed_list:";
  private static final int MAX_CPU = 1 << 16;

  private final Path root;

  LinuxTopology(Path root) {
    this.root = root;
  }

  /** Returns the cores with a CPU that is online and in the affinity mask, if that can be told. */
  OptionalInt cores() {
    BitSet usable = usableCpus();
    BitSet counted = new BitSet();
    int cores = 0;
    for (int cpu = usable.nextSetBit(0); cpu >= 0; cpu = usable.nextSetBit(cpu + 1)) {
      if (!counted.get(cpu)) {
        BitSet siblings = siblings(cpu);
        if (siblings.get(cpu)) {
          counted.or(siblings);
          cores++;
        }
      }
    }
    // A CPU that no readable list mentions counts as a core of its own.
    usable.andNot(counted);
    cores += usable.cardinality();
    return cores > 0 ? OptionalInt.of(cores) : OptionalInt.empty();
  }

  private BitSet usableCpus() {
    BitSet online = parse(read("sys/devices/system/cpu/online"));
    BitSet mask = affinityMask();
    if (mask.isEmpty()) {
      return online;
    }
    if (!online.isEmpty() && !isVirtual(online, mask)) {
      mask.and(online);
    }
    return mask;
  }

  /**
   * Returns whether the online list only counts a container's CPUs from 0, as lxcfs has it, while
   * the mask has the host's numbers. Each then has CPUs that the other lacks.
   */
  private static boolean isVirtual(BitSet online, BitSet mask) {
    return online.cardinality() == online.length()
        && mask.length() > online.length()
        && mask.nextClearBit(0) < online.length();
  }

  private BitSet affinityMask() {
    String status = read("proc/self/status") + "\n";
    int field = status.indexOf(MASK_FIELD);
    if (field < 0) {
      return new BitSet();
    }
    int start = field + MASK_FIELD.length();
    return parse(status.substring(start, status.indexOf('\n', start)));
  }

  private BitSet siblings(int cpu) {
    String topology = "sys/devices/system/cpu/cpu" + cpu + "/topology/";
    BitSet siblings = parse(read(topology + "core_cpus_list"));
    // Older kernels have the same list under this name only.
    return siblings.isEmpty() ? parse(read(topology + "thread_siblings_list")) : siblings;
  }

  /** Parses a list such as "0-3,8". A malformed one is empty. */
  private static BitSet parse(String list) {
    BitSet cpus = new BitSet();
    StringTokenizer ranges = new StringTokenizer(list, ", \t\n");
    try {
      while (ranges.hasMoreTokens()) {
        String range = ranges.nextToken();
        int dash = range.indexOf('-');
        int last = Integer.parseInt(range.substring(dash + 1));
        int first = dash < 0 ? last : Integer.parseInt(range.substring(0, dash));
        if (first > last || last > MAX_CPU) {
          return new BitSet();
        }
        cpus.set(first, last + 1);
      }
      return cpus;
    } catch (NumberFormatException e) {
      return new BitSet();
    }
  }

  /** Returns a file's text. An unreadable file is empty. */
  private String read(String file) {
    try (InputStream in = new FileInputStream(root.resolve(file).toFile())) {
      return new String(in.readAllBytes(), ISO_8859_1);
    } catch (IOException | SecurityException e) {
      return "";
    }
  }
}
