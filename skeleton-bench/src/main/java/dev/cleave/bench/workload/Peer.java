package dev.cleave.bench.workload;

/** Who solves a case. */
public enum Peer {
  CLEAVE("Cleave"),
  SERIAL("serial"),
  FORK_JOIN("ForkJoinPool"),
  /**
   * ForkJoinPool at the cut-off that wins a sweep in its own JVM, whatever the case's threshold.
   */
  TUNED_FORK_JOIN("ForkJoinPool, best cut-off"),
  /** ForkJoinPool with no cut-off, but serial code while a worker has a surplus of tasks. */
  SURPLUS_FORK_JOIN("ForkJoinPool, surplus rule"),
  COUNTED_COMPLETER("CountedCompleter"),
  /** A parallel stream, or the JDK's parallel method for the job, on the common pool. */
  JDK_PARALLEL("JDK parallel"),
  /** Cleave on as many executor processes, of one core each, as the case has workers. */
  SPARK("Spark");

  private final String label;

  Peer(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }
}
