package dev.cleave.bench.suite;

import dev.cleave.bench.io.Names;
import dev.cleave.bench.lab.Agenda;
import dev.cleave.bench.workload.LoopSample;
import java.util.List;

/** The suites that {@code cleave bench} knows. */
public enum Suite {
  HEADLINE("the ratios that Cleave is held to"),
  CLASSIC("sorts and fib by size and worker count"),
  QUEUES("each queue, spawn policy and steal policy"),
  GRAIN("time against threshold, beside ForkJoinPool"),
  PEERS("every sample against every peer, with bytes per node"),
  OVERHEAD("tiny jobs, wake-ups, a cold start and many callers"),
  LOOPS("forEach and reduce by size, beside parallel streams"),
  SORTS("Parallel.sort by kind of input, beside Arrays.parallelSort"),
  TASKS("spawn and sync, and the cost of a region, a barrier and an empty loop"),
  SCHEDULES("both EPCC loops by schedule and worker count"),
  SPARK("UTS on one and two Spark executors; runs only when named");

  private final String summary;

  Suite(String summary) {
    this.summary = summary;
  }

  public String summary() {
    return summary;
  }

  public void addTo(Agenda agenda, Setups setups) {
    agenda.beginSuite(toString());
    switch (this) {
      case HEADLINE -> setups.each().forEach(setup -> HeadlineSuite.add(agenda, setup));
      case CLASSIC -> ClassicSuite.add(agenda, setups);
      case QUEUES -> QueuesSuite.add(agenda, setups);
      case GRAIN -> setups.each().forEach(setup -> GrainSuite.add(agenda, setup));
      case PEERS -> setups.each().forEach(setup -> PeersSuite.add(agenda, setup));
      case OVERHEAD -> setups.each().forEach(setup -> OverheadSuite.add(agenda, setup));
      case LOOPS -> setups.each().forEach(setup -> PatternsSuite.addLoops(agenda, setup));
      case SORTS -> setups.each().forEach(setup -> PatternsSuite.addSorts(agenda, setup));
      case TASKS -> setups.each().forEach(setup -> PatternsSuite.addTasks(agenda, setup));
      case SPARK -> SparkSuite.add(agenda);
      case SCHEDULES ->
          List.of(LoopSample.values())
              .forEach(sample -> PatternsSuite.addEpcc(agenda, setups, sample));
    }
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}
