package dev.cleave.impl.patterns.tasks;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cleave.impl.step.StepRunner;
import dev.cleave.impl.step.StepRunner.Step;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One run of a pipeline, and the step that reads its source.
 *
 * <p>A worker carries an item through as many stages as it can. At a serial stage that is busy, or
 * whose turn it is not, it leaves the item for whoever frees the stage to fork. No one blocks.
 */
final class PipelineRun implements Step {
  enum Kind {
    PARALLEL,
    IN_ORDER,
    ANY_ORDER
  }

  record Stage(Kind kind, Function<@Nullable Object, @Nullable Object> work) {}

  private final Iterator<?> source;
  private final List<Gate> gates;

  /** The items that may still be read. Whoever raises it from 0 sets the source going again. */
  private final AtomicInteger tokens;

  /** Touched by the one source step that exists at a time. */
  private long read;

  PipelineRun(Iterator<?> source, int maxInFlight, List<Stage> stages) {
    this.source = source;
    gates = stages.stream().map(Gate::new).toList();
    tokens = new AtomicInteger(maxInFlight);
  }

  // Once the source is empty its last token is never taken, so it is not asked again.
  @Override
  public void run(StepRunner runner) {
    if (source.hasNext()) {
      Item item = new Item(read++, source.next());
      if (tokens.decrementAndGet() > 0) {
        runner.fork(this);
      }
      item.run(runner);
    }
  }

  private final class Item implements Step {
    private final long number;
    private @Nullable Object value;
    private int stage;

    /** Whether the gate of its stage has been handed to it. */
    private boolean admitted;

    Item(long number, @Nullable Object value) {
      this.number = number;
      this.value = value;
    }

    @Override
    public void run(StepRunner runner) {
      for (; stage < gates.size(); stage++) {
        Gate gate = gates.get(stage);
        boolean serial = gate.stage.kind() != Kind.PARALLEL;
        if (runner.isStopped() || (serial && !admitted && !gate.enterOrKeep(this))) {
          return;
        }
        admitted = false;
        value = gate.stage.work().apply(value);
        Item next = serial ? gate.leave() : null;
        if (next != null) {
          next.admitted = true;
          runner.fork(next);
        }
      }
      if (tokens.getAndIncrement() == 0) {
        runner.fork(PipelineRun.this);
      }
    }
  }

  /** The way into a stage. */
  private static final class Gate {
    private final Stage stage;

    @GuardedBy("this")
    private final Queue<Item> kept =
        new PriorityQueue<>(Comparator.comparingLong(item -> item.number));

    @GuardedBy("this")
    private boolean busy;

    @GuardedBy("this")
    private long passed;

    Gate(Stage stage) {
      this.stage = stage;
    }

    synchronized boolean enterOrKeep(Item item) {
      if (busy || !isTurnOf(item)) {
        kept.add(item);
        return false;
      }
      busy = true;
      return true;
    }

    /** Returns the item that the stage is handed to, or null if it is now free. */
    synchronized @Nullable Item leave() {
      passed++;
      Item first = kept.peek();
      busy = first != null && isTurnOf(first);
      return busy ? kept.remove() : null;
    }

    @GuardedBy("this")
    private boolean isTurnOf(Item item) {
      return stage.kind() == Kind.ANY_ORDER || item.number == passed;
    }
  }
}
