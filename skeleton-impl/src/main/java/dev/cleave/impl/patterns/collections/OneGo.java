package dev.cleave.impl.patterns.collections;

import static java.util.Objects.requireNonNull;

import dev.cleave.impl.blocking.Loan;
import dev.cleave.impl.blocking.Place;
import dev.cleave.impl.patterns.collections.Feeder.Fed;
import dev.cleave.impl.run.step.StepRunner;
import dev.cleave.impl.worker.Worker;
import java.util.Spliterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a spliterator to its end by {@code forEachRemaining}, as a stream does. That is the one
 * safe way for items that cannot be held: asked for them one by one, a stream's spliterator buffers
 * each, and the whole of a {@code flatMap}'s inner stream.
 *
 * <p>Such a call cannot be paused. A stop ends it by an exception, and a pool thread that is wanted
 * elsewhere for long gets a stand-in.
 */
final class OneGo<T extends @Nullable Object> implements Consumer<T> {
  /** How long a pool thread keeps others waiting. Most parts end far sooner. */
  private static final long PATIENCE_NANOS = 4_000_000;

  private static final int ITEMS_PER_CHECKPOINT = 4096;

  private final Consumer<T> sink;
  private final StepRunner runner;
  private long items;

  /** Null until this thread is first wanted elsewhere. */
  private @Nullable Loan loan;

  private long wantedSince;

  private OneGo(Consumer<T> sink, StepRunner runner) {
    this.sink = sink;
    this.runner = runner;
  }

  static <T extends @Nullable Object> Fed feed(
      Spliterator<T> items, Consumer<T> sink, StepRunner runner) {
    OneGo<T> go = new OneGo<>(sink, runner);
    try {
      items.forEachRemaining(go);
    } finally {
      if (go.loan != null) {
        go.loan.close();
      }
    }
    return new Fed((int) Math.min(go.items, Integer.MAX_VALUE), /* hasMore= */ false);
  }

  @Override
  public void accept(T item) {
    if (++items % ITEMS_PER_CHECKPOINT == 0 || runner.isAlerted()) {
      checkpoint();
    }
    sink.accept(item);
  }

  private void checkpoint() {
    runner.clearAlert();
    Worker worker = runner.worker();
    long now = worker.now();
    boolean mayStay = worker.review(now);
    runner.state().throwIfStopped();
    if (mayStay || worker.isCaller()) {
      return;
    }
    if (loan == null) {
      loan = new Loan();
      wantedSince = now;
    } else if (now - wantedSince > PATIENCE_NANOS) {
      loan.lendSeat(requireNonNull(Place.innermost()));
    }
  }
}
