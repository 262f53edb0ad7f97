package dev.cleave.spark;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.cleave.SkeletonException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.FutureAction;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.concurrent.ExecutionContext;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/**
 * All that a driver asks of Spark. A round is one Spark job with a task for each share. Rounds
 * overlap, and each reply arrives by itself, so no core waits for a round's slowest task.
 *
 * @param <K> how the driver knows a share, each unequal to any other
 */
final class Rounds<K> implements AutoCloseable {
  /** How long the driver waits for a reply before it looks whether the job is stopped. */
  private static final long POLL_MILLIS = 25;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Reply<K>(K share, byte[] bytes) {}

  private final SparkContext spark;
  private final SparkThread calls;
  private final ByteLimit replyLimit;
  private final Broadcast<byte[]> shipment;
  private final RunningTasks running = new RunningTasks();
  private final Set<FutureAction<?>> unfinished = ConcurrentHashMap.newKeySet();
  private final BlockingQueue<Supplier<@Nullable Reply<K>>> arrivals = new LinkedBlockingQueue<>();

  /** The shares whose replies have not been taken, and the round of each. */
  private final Map<K, FutureAction<?>> awaited = new HashMap<>();

  private boolean hasDropped;

  Rounds(SparkContext spark, SparkThread calls, byte[] shipment) {
    this.spark = spark;
    this.calls = calls;
    replyLimit = ByteLimit.ofReplies(spark.conf());
    this.shipment = calls.call(() -> JavaSparkContext.fromSparkContext(spark).broadcast(shipment));
    calls.run(() -> spark.addSparkListener(running));
  }

  /** Returns how many tasks the executors that there are now can run at once. */
  int taskSlots() {
    return calls.call(
        () -> spark.maxNumConcurrentTasks(spark.resourceProfileManager().defaultResourceProfile()));
  }

  /** Returns the shares whose replies have not been taken. */
  int awaited() {
    return awaited.size();
  }

  /**
   * Cancels each round whose remaining shares are all {@code useless}. Spark cancels no less than
   * that.
   */
  void drop(Predicate<K> useless) {
    Set<FutureAction<?>> rounds = new HashSet<>(awaited.values());
    awaited.forEach(
        (share, round) -> {
          if (!useless.test(share)) {
            rounds.remove(round);
          }
        });
    hasDropped |= awaited.values().removeAll(rounds);
    if (!rounds.isEmpty()) {
      calls.run(() -> rounds.forEach(FutureAction::cancel));
    }
  }

  void send(List<K> shares, List<byte[]> packed) {
    calls.run(() -> submit(shares, packed));
  }

  private void submit(List<K> shares, List<byte[]> packed) {
    RDD<byte[]> rdd =
        JavaSparkContext.fromSparkContext(spark).parallelize(packed, packed.size()).rdd();
    running.expect(rdd.id());
    try {
      submit(shares, rdd);
    } catch (RuntimeException | Error e) {
      running.over(rdd.id());
      throw e;
    }
  }

  private void submit(List<K> shares, RDD<byte[]> rdd) {
    FutureAction<BoxedUnit> round =
        spark.submitJob(
            rdd,
            new SolveShare(shipment, replyLimit),
            CollectionConverters.asScala(
                    IntStream.range(0, shares.size()).<Object>mapToObj(i -> i).toList())
                .toSeq(),
            (partition, bytes) -> {
              arrivals.add(() -> new Reply<>(shares.get((Integer) partition), bytes));
              return BoxedUnit.UNIT;
            },
            () -> BoxedUnit.UNIT);
    shares.forEach(share -> awaited.put(share, round));
    unfinished.add(round);
    round.onComplete(
        outcome -> {
          unfinished.remove(round);
          running.over(rdd.id());
          if (outcome.isFailure()) {
            arrivals.add(
                () -> {
                  if (!awaited.containsValue(round)) {
                    return null; // It was dropped.
                  }
                  Throwable cause = outcome.failed().get();
                  throw new SkeletonException(
                      "Spark could not run the job: " + cause.getMessage(), cause);
                });
          }
          return BoxedUnit.UNIT;
        },
        ExecutionContext.fromExecutor(Runnable::run));
  }

  /** Returns a reply, or null if none has come; if {@code patient}, after a short wait. */
  @Nullable Reply<K> take(boolean patient) throws InterruptedException {
    Supplier<@Nullable Reply<K>> arrival = arrivals.poll(patient ? POLL_MILLIS : 0, MILLISECONDS);
    Reply<K> reply = arrival == null ? null : arrival.get();
    return reply != null && awaited.remove(reply.share()) != null ? reply : null;
  }

  /** Cancels the rounds that are still going, and waits for their lambdas to end. */
  @Override
  public void close() {
    if (!spark.isStopped()) {
      calls.run(this::cleanUp);
    }
  }

  private void cleanUp() {
    if (!awaited.isEmpty() || hasDropped) {
      unfinished.forEach(FutureAction::cancel);
      running.awaitNone(spark::isStopped);
    }
    spark.removeSparkListener(running);
    shipment.unpersist(/* blocking= */ false);
  }

  private static final class SolveShare extends AbstractFunction1<Iterator<byte[]>, byte[]>
      implements Serializable {
    private static final long serialVersionUID = 1;

    private final Broadcast<byte[]> shipment;
    private final ByteLimit limit;

    SolveShare(Broadcast<byte[]> shipment, ByteLimit limit) {
      this.limit = limit;
      this.shipment = shipment;
    }

    @Override
    public byte[] apply(Iterator<byte[]> share) {
      return new Share(limit).solve(shipment.value(), share.next());
    }
  }
}
