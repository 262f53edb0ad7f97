package dev.cleave.impl.job;

import dev.cleave.RunStats;
import java.util.concurrent.ThreadLocalRandom;
import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

/** One job's Flight Recorder events. No event class is loaded until the recorder has started. */
final class FlightEvents {
  private static final boolean IN_RUNTIME = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  private final JobEvent job = new JobEvent();
  private final long id = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE);

  FlightEvents() {
    FullHeap.initialize(StealEvent.class);
    job.begin();
  }

  static boolean areWanted() {
    return IN_RUNTIME && FlightRecorder.isInitialized();
  }

  void stolen(int thief, int victim, int depth) {
    StealEvent event = new StealEvent();
    event.job = id;
    event.thief = thief;
    event.victim = victim;
    event.depth = depth;
    event.commit();
  }

  void ended(String name, boolean succeeded, RunStats stats) {
    job.job = id;
    job.lambda = name;
    job.succeeded = succeeded;
    job.leaves = stats.leaves();
    job.tasks = stats.tasks();
    job.steals = stats.steals();
    job.commit();
  }

  @Name("dev.cleave.Job")
  @Label("Job")
  @Category("Cleave")
  @StackTrace(false)
  static final class JobEvent extends Event {
    @Label("Job")
    long job;

    @Label("Class of base, or of a pattern's lambda")
    String lambda = "";

    @Label("Succeeded")
    boolean succeeded;

    @Label("Leaves")
    long leaves;

    @Label("Tasks")
    long tasks;

    @Label("Steals")
    long steals;
  }

  @Name("dev.cleave.Steal")
  @Label("Steal")
  @Category("Cleave")
  @StackTrace(false)
  static final class StealEvent extends Event {
    @Label("Job")
    long job;

    @Label("Thief")
    int thief;

    @Label("Victim")
    int victim;

    @Label("Depth")
    int depth;
  }
}
