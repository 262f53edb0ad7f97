package dev.cleave.bench.suite;

import static dev.cleave.bench.lab.BenchmarkPlan.Measure.TIME;
import static dev.cleave.bench.lab.BenchmarkPlan.Style.BARS;

import dev.cleave.QueueStrategy;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.lab.BenchmarkPlan;
import dev.cleave.bench.lab.Case;
import dev.cleave.bench.lab.Contestants.Special;
import dev.cleave.bench.lab.Peer;
import dev.cleave.bench.suite.Setups.Setup;
import dev.cleave.bench.workload.Sample;
import java.util.List;
import java.util.stream.Stream;

/** The queues, side by side. */
public final class QueuesSuite {
  private static final int BARE_TASKS = 1000;

  private QueuesSuite() {}

  static void add(BenchmarkPlan plan, Setups setups) {
    List<QueueStrategy> queues = setups.queuesOr(QueueStrategy.values());
    for (Setup pool : setups.eachWorkerCount()) {
      for (SpawnPolicy spawn : SpawnPolicy.values()) {
        Case fib = pool.of(Sample.FIB, 32, 1).with(spawn, StealPolicy.RANDOM);
        String title = Names.of(spawn) + " fib(32), no cut-off" + pool.suffix();
        addEachQueue(plan, title, fib, queues, Peer.FORK_JOIN);
      }
      addStealPolicies(plan, pool);
    }
    BenchmarkPlan.Plot bare =
        plan.plot(BARE_TASKS + " tasks through a bare queue", "operations", TIME, BARS);
    for (Special operations : List.of(Special.PUSH_POP, Special.PUSH_STEAL)) {
      Case tasks = Case.of(operations, BARE_TASKS, 0);
      for (QueueStrategy queue : queues) {
        bare.add(Names.of(queue), operations, tasks.on(1, queue));
      }
      if (queues.containsAll(List.of(QueueStrategy.LOCK_FREE, QueueStrategy.LOCKING))) {
        plan.ratio(
            operations + ", lock-free vs locking", tasks, tasks.on(1, QueueStrategy.LOCKING));
      }
    }
  }

  // With two workers a thief has no choice to make.
  private static void addStealPolicies(BenchmarkPlan plan, Setup pool) {
    int workers = Math.max(pool.workers(), 4);
    String title = "UTS T3, " + Setups.workers(workers);
    Case random = Case.of(Sample.UTS, "T3", 0).on(workers, QueueStrategy.LOCK_FREE);
    for (StealPolicy policy : StealPolicy.values()) {
      Case uts = random.with(SpawnPolicy.ADAPTIVE, policy);
      plan.plot(title, "steal policy", TIME, BARS).add("Cleave", Names.of(policy), uts);
      if (policy != StealPolicy.RANDOM) {
        plan.ratio(title + ", " + Names.of(policy) + " vs random", uts, random);
      }
    }
  }

  /** Adds one sample on each queue, beside ForkJoinPool and plain recursion. */
  public static void addSample(BenchmarkPlan plan, Setups setups, Sample sample) {
    plan.beginSuite(sample.toString());
    for (Setup pool : setups.eachWorkerCount()) {
      Case ours = PeersSuite.usualCase(sample, pool);
      addEachQueue(
          plan,
          PeersSuite.describe(sample, ours) + pool.suffix(),
          ours,
          setups.queuesOr(QueueStrategy.values()),
          Stream.of(Peer.FORK_JOIN, Peer.SERIAL)
              .filter(PeersSuite.peersOf(sample)::contains)
              .toArray(Peer[]::new));
    }
  }

  static void addEachQueue(
      BenchmarkPlan plan, String title, Case ours, List<QueueStrategy> queues, Peer... peers) {
    BenchmarkPlan.Plot plot = plan.plot(title, "queue or peer", TIME, BARS);
    for (QueueStrategy queue : queues) {
      Case onQueue = ours.on(ours.workers(), queue);
      plot.add("time", Names.of(queue), onQueue);
      plan.against(title + ", " + Names.of(queue), onQueue, peers);
    }
    for (Peer peer : peers) {
      plot.add("time", peer.label(), ours.by(peer));
    }
  }
}
