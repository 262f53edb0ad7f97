package dev.cleave.bench.workload;

import static java.util.stream.Collectors.joining;

import dev.cleave.PoolConfig;
import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import dev.cleave.bench.io.Names;
import java.util.stream.Stream;

/**
 * One thing to run or time: an input, who solves it, and on what pool. Equal cases are measured
 * once, however many ratios use them. Its fields are stored in results.json.
 *
 * @param threshold a number, {@link #AUTO}, or 0 for a workload that has none
 * @param variant a {@link Form}, a loop's schedule, a sort's input, or empty
 * @param callers the threads that submit at once
 */
public record Case(
    Workload workload,
    String size,
    int threshold,
    String variant,
    Peer peer,
    int workers,
    QueueStrategy queue,
    SpawnPolicy spawn,
    StealPolicy stealing,
    int callers) {
  /**
   * The threshold of one who does not choose. Cleave learns it, and a ForkJoinPool task follows the
   * {@linkplain CutOffs surplus rule}.
   */
  public static final int AUTO = -1;

  /** Returns a case for Cleave with one worker and the default policies. */
  public static Case of(Workload workload, Object size, int threshold) {
    return new Case(
        workload,
        size.toString(),
        threshold,
        "",
        Peer.CLEAVE,
        1,
        QueueStrategy.LOCK_FREE,
        SpawnPolicy.ADAPTIVE,
        StealPolicy.RANDOM,
        1);
  }

  /** Returns a case of a workload that has no threshold. */
  public static Case of(Workload workload, Object size) {
    return of(workload, size, 0);
  }

  /** Makes the input, and returns it with the ways to solve it. */
  public Contest<?> load() {
    return workload.load(this);
  }

  /** Returns the size of a workload that only suites name, and so is always a number. */
  int count() {
    return Integer.parseInt(size);
  }

  public Form form() {
    return Names.find(Form.class, variant).orElse(Form.PLAIN);
  }

  public Case as(Object variant) {
    return new Case(
        workload,
        size,
        threshold,
        variant.toString(),
        peer,
        workers,
        queue,
        spawn,
        stealing,
        callers);
  }

  public Case on(int workers, QueueStrategy queue) {
    return new Case(
        workload, size, threshold, variant, peer, workers, queue, spawn, stealing, callers);
  }

  public Case with(SpawnPolicy spawn, StealPolicy stealing) {
    return new Case(
        workload, size, threshold, variant, peer, workers, queue, spawn, stealing, callers);
  }

  public Case eager() {
    return with(SpawnPolicy.EAGER, stealing);
  }

  public Case from(int callers) {
    return new Case(
        workload, size, threshold, variant, peer, workers, queue, spawn, stealing, callers);
  }

  /** Returns the same work for another peer, without the settings that mean nothing to it. */
  public Case by(Peer other) {
    Case plain = of(workload, size, threshold);
    int threads = other == Peer.SERIAL ? 1 : workers;
    return new Case(
        workload,
        size,
        threshold,
        form() == Form.PLAIN ? variant : "",
        other,
        threads,
        plain.queue,
        plain.spawn,
        plain.stealing,
        callers);
  }

  public PoolConfig config() {
    return PoolConfig.builder()
        .workers(workers)
        .queue(queue)
        .spawn(spawn)
        .stealing(stealing)
        .build();
  }

  @Override
  public String toString() {
    Case usual = of(workload, size, threshold);
    return Stream.of(
            (workload + " " + size + " " + variant).strip(),
            threshold == 0 ? "" : "threshold " + (threshold == AUTO ? "auto" : threshold),
            peer.label() + (peer == Peer.SERIAL ? "" : " x" + workers),
            queue == usual.queue ? "" : Names.of(queue),
            spawn == usual.spawn ? "" : Names.of(spawn),
            stealing == usual.stealing ? "" : Names.of(stealing),
            callers == usual.callers ? "" : callers + " callers")
        .filter(part -> !part.isEmpty())
        .collect(joining(", "));
  }
}
