package dev.cleave.spark;

import dev.cleave.CurrentJob;
import dev.cleave.FailureSite;
import dev.cleave.PoolConfig;
import dev.cleave.RunStats;
import dev.cleave.spark.TopTree.Open;
import dev.cleave.spark.TopTree.Pending;
import dev.cleave.spark.TopTree.Slot;
import dev.cleave.spi.JobRequest;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;

/** Keeps every executor core supplied from the frontier, and grafts the replies onto the tree. */
final class Driver {
  private static final int PROBLEMS_PER_CORE = 8;

  /** While cores go short of work, slices are this many times shorter. */
  private static final int HURRY = 4;

  private static final long PROGRESS_INTERVAL_NANOS = 100_000_000;

  private final SparkContext spark;
  private final long sliceNanos;
  private final JobRequest<?, ?> request;
  private final long startNanos = System.nanoTime();
  private final TopTree tree;
  private long progressAt = startNanos;

  /** Whether the last reply was of a share that ran out of work before it ran out of time. */
  private boolean hungry = true;

  private volatile RunStats counts = Counts.NONE;
  private volatile @Nullable Duration elapsed;

  Driver(SparkContext spark, Duration timeSlice, JobRequest<?, ?> request) {
    this.spark = spark;
    this.sliceNanos = timeSlice.toNanos();
    this.request = request;
    tree =
        new TopTree(
            Shipment.erase(request.skeleton()),
            request.problem(),
            PoolConfig.builder().workers(1).build().maxDepth());
  }

  /** Returns the root's result; or anything, once the current job is stopped. */
  @Nullable Object run() throws InterruptedException {
    try (Rounds<List<Slot>> rounds = new Rounds<>(spark, new Shipment(request.skeleton()))) {
      counts = Counts.plus(counts, 0, tree.expand(PROBLEMS_PER_CORE * slots()), 0, 0);
      while (!tree.isSolved() && !CurrentJob.isStopped()) {
        deal(rounds);
        for (Rounds.Reply<List<Slot>> reply = rounds.take(true);
            reply != null;
            reply = rounds.take(false)) {
          hungry = true;
          Replies.read(reply.bytes(), new Graft(reply.share()));
        }
        reportProgress();
      }
      return tree.result();
    } catch (LambdaFailure e) {
      throw e;
    } catch (RuntimeException | Error e) {
      throw new LambdaFailure(e, null);
    } finally {
      elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
    }
  }

  private int coresPerTask() {
    return Math.min(
        (int) Math.ceil(spark.conf().getDouble("spark.task.cpus", 1)), request.maxWorkers());
  }

  // Asked again each time, since executors come and go.
  private int slots() {
    return Math.max(1, Math.min(spark.defaultParallelism(), request.maxWorkers()) / coresPerTask());
  }

  /** Sends each free slot its even part of the frontier. The rest stays for the busy ones. */
  private void deal(Rounds<List<Slot>> rounds) {
    if (tree.frontier.isEmpty()) {
      return;
    }
    int slots = slots();
    int available = tree.frontier.size();
    int shares = Math.min(slots - rounds.awaited(), available);
    if (shares <= 0) {
      return;
    }
    List<List<Pending>> hands = new ArrayList<>();
    for (int i = 0; i < shares; i++) {
      hands.add(new ArrayList<>());
    }
    // Neighbours in the frontier are alike in size, so they go round the slots like cards.
    int seats = Math.min(slots, available);
    List<Pending> problems = tree.takeFrontier();
    for (int i = 0; i < available; i++) {
      (i % seats < shares ? hands.get(i % seats) : tree.frontier).add(problems.get(i));
    }
    long slice = slots > 1 && hungry ? sliceNanos / HURRY : sliceNanos;
    rounds.send(
        hands.stream().map(hand -> hand.stream().map(Pending::slot).toList()).toList(),
        hands.stream()
            .map(
                hand ->
                    Share.pack(slice, coresPerTask(), hand.stream().map(Pending::problem).toList()))
            .toList());
  }

  private void reportProgress() {
    long now = System.nanoTime();
    if (now - progressAt >= PROGRESS_INTERVAL_NANOS && !CurrentJob.isStopped()) {
      progressAt = now;
      request
          .progressListener()
          .ifPresent(listener -> listener.accept(Math.min(tree.progress(), 0.999)));
    }
  }

  RunStats stats() {
    RunStats now = counts;
    Duration taken = elapsed;
    return RunStats.of(
        now.leaves(),
        now.divides(),
        now.tasks(),
        now.steals(),
        taken != null ? taken : Duration.ofNanos(System.nanoTime() - startNanos));
  }

  /** Puts one reply's nodes, which come in preorder, in their places. */
  private final class Graft implements Replies.Receiver {
    private final List<Slot> share;
    private final Deque<Slot> next;

    Graft(List<Slot> share) {
      this.share = share;
      next = new ArrayDeque<>(share);
    }

    @Override
    public void counted(RunStats stats) {
      counts = Counts.plus(counts, stats.leaves(), stats.divides(), stats.tasks(), stats.steals());
    }

    @Override
    public void answered(@Nullable Object answer) {
      CurrentJob.finishWith(answer);
    }

    @Override
    public void failed(Throwable thrown, @Nullable FailureSite site, int index) {
      throw new LambdaFailure(
          thrown,
          site == null
              ? null
              : FailureSite.of(
                  site.lambda(), share.get(index).depth() + site.depth(), site.problem()));
    }

    @Override
    public void result(@Nullable Object result) {
      tree.fill(next.removeFirst(), result);
    }

    @Override
    public void pending(Object problem) {
      hungry = false;
      tree.frontier.add(new Pending(problem, next.removeFirst()));
    }

    @Override
    public void open(Object problem, int children) {
      Open open = tree.open(next.removeFirst(), problem, children);
      for (int i = children - 1; i >= 0; i--) {
        next.addFirst(new Slot(open, i));
      }
    }
  }
}
