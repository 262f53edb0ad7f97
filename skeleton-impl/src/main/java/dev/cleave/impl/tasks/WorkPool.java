package dev.cleave.impl.tasks;

import dev.cleave.impl.job.Forker;
import dev.cleave.impl.job.Worker;
import dev.cleave.impl.steps.Jobs;
import dev.cleave.impl.steps.Step;
import java.util.Iterator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Items that may add items. Each is a step, and the first ones are drawn one at a time. */
public final class WorkPool<T extends @Nullable Object> {
  private final BiConsumer<? super T, Consumer<T>> body;

  private WorkPool(BiConsumer<? super T, Consumer<T>> body) {
    this.body = body;
  }

  public static <T extends @Nullable Object> void run(
      Jobs jobs, Iterable<? extends T> items, BiConsumer<? super T, Consumer<T>> body) {
    WorkPool<T> pool = new WorkPool<>(body);
    jobs.run(body, forker -> pool.draw(items.iterator(), forker));
  }

  // There is one such step at a time, so the iterator needs no lock.
  private void draw(Iterator<? extends T> items, Forker forker) {
    if (items.hasNext()) {
      T item = items.next();
      forker.fork((Step) next -> draw(items, next));
      process(item, forker);
    }
  }

  private void process(T item, Forker forker) {
    body.accept(
        item,
        more -> {
          Forker adder = Worker.currentForker();
          if (adder == null || !adder.isInSameJobAs(forker)) {
            throw new IllegalStateException(
                "only a work pool's own body may add to it, and not a job nested in that");
          }
          adder.fork((Step) next -> process(more, next));
        });
  }
}
