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
import java.util.Deque;
import java.util.List;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;

/** Keeps every executor core supplied from the frontier, and grafts the replies onto the tree. */
final class Driver {
  private static final int PROBLEMS_PER_CORE = 8;

  private static final long PROGRESS_INTERVAL_NANOS = 100_000_000;

  private final SparkContext spark;
  private final SharePolicy policy;
  private final JobRequest<?, ?> request;
  private final long startNanos = System.nanoTime();
  private final TopTree tree;
  private long progressAt = startNanos;

  private volatile RunStats counts = Counts.NONE;
  private volatile @Nullable Duration elapsed;

  Driver(SparkContext spark, Duration timeSlice, JobRequest<?, ?> request) {
    this.spark = spark;
    policy = new SharePolicy(timeSlice.toNanos());
    this.request = request;
    tree =
        new TopTree(
            Shipment.erase(request.skeleton()),
            request.problem(),
            PoolConfig.builder().workers(1).build().maxDepth());
  }

  /** Returns the root's result; or anything, once the current job is stopped. */
  @Nullable Object run() throws InterruptedException {
    try (Rounds<Graft> rounds = new Rounds<>(spark, new Shipment(request.skeleton()))) {
      counts = Counts.plus(counts, 0, tree.expand(PROBLEMS_PER_CORE * slots()), 0, 0);
      while (!tree.isSolved() && !CurrentJob.isStopped()) {
        deal(rounds);
        for (Rounds.Reply<Graft> reply = rounds.take(true);
            reply != null;
            reply = rounds.take(false)) {
          Graft graft = reply.share();
          Replies.read(reply.bytes(), graft);
          policy.replied(System.nanoTime() - graft.dealtAt, graft.handedBack);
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

  /** Sends each free slot a share of the frontier. */
  private void deal(Rounds<Graft> rounds) {
    int slots = slots();
    int free = slots - rounds.awaited();
    if (free <= 0) {
      return;
    }
    if (tree.frontier.isEmpty()) {
      policy.starved(slots);
      return;
    }
    SharePolicy.Deal<Pending> deal = policy.deal(tree.takeFrontier(), free, slots);
    tree.frontier.addAll(deal.kept());
    rounds.send(
        deal.shares().stream()
            .map(share -> new Graft(share.stream().map(Pending::slot).toList()))
            .toList(),
        deal.shares().stream()
            .map(
                share ->
                    Share.pack(
                        deal.sliceNanos(),
                        coresPerTask(),
                        share.stream().map(Pending::problem).toList()))
            .toList());
  }

  private void reportProgress() {
    long now = System.nanoTime();
    if (now - progressAt >= PROGRESS_INTERVAL_NANOS && !CurrentJob.isStopped()) {
      request
          .progressListener()
          .ifPresent(listener -> listener.accept(Math.min(tree.progress(), 0.999)));
      // The executors go without work meanwhile, so a slow listener gets a tenth of the time.
      progressAt = now + Math.max(0, 10 * (System.nanoTime() - now) - PROGRESS_INTERVAL_NANOS);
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
    private final long dealtAt = System.nanoTime();
    private boolean handedBack;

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
      handedBack = true;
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
