package dev.cleave.impl.profile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Plays work stealing over a recorded tree: owners take their newest task, thieves any oldest. */
final class Simulation {
  private static final long SEED = 1;

  /** About what a steal costs: a few cache lines from another core. */
  private static final long STEAL_NANOS = 500;

  /** A lump is halved no further than this fraction of all the work. */
  private static final int FINEST_SHARE = 1 << 15;

  private static final class Task {
    final Subtree tree;
    final @Nullable Task parent;
    int pending = -1; // Until it has been divided.

    Task(Subtree tree, @Nullable Task parent) {
      this.tree = tree;
      this.parent = parent;
    }
  }

  /** The moment at which a core ends a task's divide, or its combine, or all of a leaf. */
  private record Event(long time, int core, Task task) {}

  private final SplittableRandom random = new SplittableRandom(SEED);
  private final Queue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingInt(Event::core));
  private final List<Deque<Task>> queues = new ArrayList<>();
  private final Deque<Integer> idle = new ArrayDeque<>();
  private final long finest;
  private int queued;

  private Simulation(int cores, long work) {
    finest = work / FINEST_SHARE;
    for (int core = 0; core < cores; core++) {
      queues.add(new ArrayDeque<>());
      idle.add(core);
    }
  }

  /** Returns the time that {@code cores} take over {@code root}. */
  static long nanos(Subtree root, int cores) {
    return new Simulation(cores, root.work()).play(root);
  }

  private long play(Subtree root) {
    start(0, idle.removeFirst(), new Task(unfolded(root), null));
    while (true) {
      Event event = events.remove();
      Task task = event.task();
      List<Subtree> children = task.tree.children();
      if (task.pending < 0 && !children.isEmpty()) {
        task.pending = children.size();
        for (int i = children.size() - 1; i >= 0; i--) {
          queues.get(event.core()).addLast(new Task(unfolded(children.get(i)), task));
          queued++;
        }
        takeOwn(event);
      } else if (task.parent == null) {
        return event.time();
      } else if (--task.parent.pending == 0) {
        events.add(new Event(event.time() + task.parent.tree.after(), event.core(), task.parent));
      } else {
        takeOwn(event);
      }
      while (queued > 0 && !idle.isEmpty()) {
        start(event.time() + STEAL_NANOS, idle.removeFirst(), steal());
      }
    }
  }

  private void takeOwn(Event event) {
    Task next = queues.get(event.core()).pollLast();
    if (next == null) {
      idle.add(event.core());
    } else {
      queued--;
      start(event.time(), event.core(), next);
    }
  }

  private Task steal() {
    int victim = random.nextInt(queues.size());
    while (queues.get(victim).isEmpty()) {
      victim = (victim + 1) % queues.size();
    }
    queued--;
    return queues.get(victim).removeFirst();
  }

  private void start(long time, int core, Task task) {
    Subtree tree = task.tree;
    events.add(
        new Event(time + (tree.children().isEmpty() ? tree.work() : tree.before()), core, task));
  }

  /** Returns a lump as two parts with the same work and span between them, if it has room. */
  private Subtree unfolded(Subtree tree) {
    long work = tree.work();
    long span = tree.span();
    if (!tree.children().isEmpty() || work <= Math.max(span, Math.max(finest, 1))) {
      return tree;
    }
    long first = Math.max(work / 2, span);
    List<Subtree> parts =
        List.of(
            Subtree.lump("", 0, first, span),
            Subtree.lump("", 0, work - first, Math.min(span, work - first)));
    return new Subtree("", 0, work, span, 0, 0, parts);
  }
}
