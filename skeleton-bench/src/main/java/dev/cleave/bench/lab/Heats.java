package dev.cleave.bench.lab;

import com.google.common.collect.Lists;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import com.google.common.primitives.Longs;
import com.sun.management.OperatingSystemMXBean;
import dev.cleave.bench.workload.Case;
import dev.cleave.bench.workload.Peer;
import dev.cleave.bench.workload.Workload;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Sorts a plan's cases into heats: cases that are compared, and so are timed by turns. */
public final class Heats {

  /** A fork's largest heap, with as much again for its JVM and for other programs. */
  private static final long BYTES_PER_FORK = 1_600_000_000;

  private Heats() {}

  /** Returns how many forks this machine has the memory to keep at once, up to {@code most}. */
  public static int affordableWidth(int most) {
    long bytes =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    return (int) Longs.constrainToRange(bytes / BYTES_PER_FORK, 1, most);
  }

  /** Returns every case once, in heats of at most {@code width}. */
  static List<List<Case>> of(BenchmarkPlan plan, int width) {
    MutableGraph<Case> compared = GraphBuilder.undirected().allowsSelfLoops(true).build();
    plan.cases.forEach(compared::addNode);
    for (BenchmarkPlan.Ratio ratio : plan.ratios) {
      if (canWait(ratio.subject()) && canWait(ratio.baseline())) {
        compared.putEdge(ratio.subject(), ratio.baseline());
      }
    }
    List<List<Case>> heats = new ArrayList<>();
    List<Case> left = plan.cases();
    while (!left.isEmpty()) {
      Set<Case> rivals = Graphs.reachableNodes(compared, left.get(0));
      heats.addAll(Lists.partition(left.stream().filter(rivals::contains).toList(), width));
      left.removeAll(rivals);
    }
    return heats;
  }

  // A cluster is never quiet, and a cold start has no JVM to keep.
  private static boolean canWait(Case trial) {
    return trial.peer() != Peer.SPARK && trial.workload() != Workload.COLD_START;
  }
}
