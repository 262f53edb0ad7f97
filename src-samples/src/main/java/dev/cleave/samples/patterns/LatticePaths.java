package dev.cleave.samples.patterns;

import dev.cleave.Parallel;
import dev.cleave.TaskGraph;
import dev.cleave.TaskGraph.Node;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A task graph: a wavefront in which each cell needs the one above and the one to its left. */
public final class LatticePaths {
  private LatticePaths() {}

  /** Returns the number of shortest paths between opposite corners of an n by n grid. */
  public static BigInteger count(Parallel parallel, int n) {
    TaskGraph graph = parallel.graph();
    Node<BigInteger> edge = graph.add(() -> BigInteger.ONE);
    List<Node<BigInteger>> row = new ArrayList<>(Collections.nCopies(n + 1, edge));
    for (int i = 1; i <= n; i++) {
      for (int j = 1; j <= n; j++) {
        row.set(j, graph.add(row.get(j), row.get(j - 1), BigInteger::add));
      }
    }
    graph.run();
    return row.get(n).result();
  }
}
