package dev.cleave.impl.profile;

import static dev.cleave.impl.profile.ProfileText.number;
import static dev.cleave.impl.profile.ProfileText.percent;
import static dev.cleave.impl.profile.ProfileText.time;

import dev.cleave.impl.kernel.Lambda;
import dev.cleave.impl.measure.CutOff;
import dev.cleave.impl.profile.Advice.Leaves;
import java.util.ArrayList;
import java.util.List;

/**
 * Says what a profile's figures mean, the weightiest thing first. Figures alone can mislead: a tree
 * of tiny nodes has a vast parallelism, and may still lose to serial code. Which lambdas and
 * settings a finding may name is up to the {@link Advice}.
 */
final class Findings {
  /** A single call above this share of the work caps the speed-up where it starts to matter. */
  static final double SERIAL_SHARE = 0.02;

  /** Work stealing comes close to linear with this much parallelism for each core. */
  private static final int SLACK = 10;

  private static final double IDLE_SHARE = 0.15;
  private static final int STRAY_FACTOR = 50;
  private static final int MANY_PIECES = 1000;

  /** With less work than this, a job ends before it has learnt its threshold. */
  private static final long LEARNING_NANOS = CutOff.EVIDENCE * CutOff.SHORT_NANOS;

  /** The time of a nested job's piece includes its metering, which adds up to this much. */
  private static final long METER_NANOS = 500;

  /**
   * About what a node costs that its timers cannot see. The tiniest calls measure nothing at all,
   * and without this a few stray long ones would seem to be most of the work.
   */
  private static final long UNSEEN_NANOS = 10;

  private final List<String> findings = new ArrayList<>();
  private final Figures profile;
  private final Recording.Run run;
  private final Subtree root;
  private final Advice advice;
  private final Leaves leaves;
  private final long work;
  private final long inBase;
  private final long nested;

  private Findings(Figures profile) {
    this.profile = profile;
    run = profile.run;
    root = run.tree();
    advice = run.advice();
    leaves = advice.leaves();
    work = Math.max(root.work(), 1);
    inBase = run.total(worker -> worker.nanosIn(Lambda.BASE));
    nested = run.total(worker -> worker.nestedWork);
  }

  /** Returns the findings, with the profiler's {@code doubts} about the run among them. */
  static List<String> of(Figures profile, List<String> doubts) {
    Findings all = new Findings(profile);
    all.addAll(doubts);
    return List.copyOf(all.findings);
  }

  private void addAll(List<String> doubts) {
    boolean isTiny = addIfNodesAreTiny();
    addIfNestedPiecesAreTiny();
    findings.addAll(doubts);
    if (root.nodes() == 1 && nested == 0) {
      findings.add(undivided());
      return;
    }
    addSerialCalls(isTiny);
    addParallelism();
    if (!isTiny) {
      addShareOfBase();
    }
    addRoughness();
    addIdleness();
  }

  /** Returns whether they are. The profile never runs serial code, so it can only warn of that. */
  private boolean addIfNodesAreTiny() {
    long unseen = root.nodes() * UNSEEN_NANOS;
    if (root.nodes() == 1 || 2 * (run.total(Recorder::overhead) + unseen) <= work + unseen) {
      return false;
    }
    findings.add(
        "Most of the time goes on "
            + (advice.combine() == null ? "dividing" : "dividing and combining")
            + " tiny nodes: "
            + root.nodes()
            + " of them, at about "
            + time(Math.max(work / root.nodes(), 1))
            + " each. Such a job is often slower than plain serial code, so time it against yours.");
    findings.add(
        leaves.isLearnt() && work < LEARNING_NANOS
            ? "The job is too short to learn its threshold, or to gain much from more cores."
            : advice.forTinyNodes());
    return true;
  }

  private void addIfNestedPiecesAreTiny() {
    long pieces = run.total(Recorder::nestedPieces);
    if (2 * nested > work
        && pieces >= MANY_PIECES
        && work < pieces * (Recorder.TINY_NANOS + METER_NANOS)) {
      findings.add(
          "Most of the time goes on tiny pieces of nested jobs, and on measuring them: there are "
              + pieces
              + ". Such a job is often slower than plain serial code, so time it against yours.");
      findings.add(
          "If the pieces are a skeleton's nodes, profile that skeleton by itself for a remedy."
              + " If they are spawns, write a plain recursive method with Fork.");
    }
  }

  private String undivided() {
    return leaves == Leaves.PROGRAM
        ? "The program started no job that could be shared out, so one core does everything."
        : "The root is never divided, so one core does everything."
            + (leaves.setting != null && profile.leaves() > 0
                ? " Lower the " + leaves.setting + "."
                : "");
  }

  private void addSerialCalls(boolean areNodesTiny) {
    if (leaves != Leaves.PROGRAM) {
      addIfSerial("The root's " + advice.divide(), root.before(), "");
    }
    if (advice.combine() != null) {
      addIfSerial("The root's " + advice.combine(), root.after(), "");
    }
    if (nested > 0) {
      findings.add(
          "Nested jobs could do "
              + percent(nested, work)
              + " of the work in parallel."
              + " They ran on one thread each, to be measured.");
      return;
    }
    long longest = run.greatest(worker -> worker.longestLeafSpan);
    addIfSerial("The longest leaf", longest, areNodesTiny ? "" : howToSplitALeaf());
    if (longest > root.span() / 2
        && longest > STRAY_FACTOR * profile.leafTimes.quantile(0.999)
        && run.walkedNodes() == 0) {
      findings.add(
          "One leaf of "
              + time(longest)
              + ", far longer than the rest, makes most of the span."
              + " If no leaf should take that long, it was a pause of the machine's, and the parallelism is higher.");
    }
  }

  private String howToSplitALeaf() {
    return switch (leaves) {
      case FIXED, SMALLEST -> " A lower " + leaves.setting + " would split it.";
      case LEARNT ->
          " Its size was either the smallest, or that of far shorter problems."
              + " A lower smallest size, or a fixed threshold, would split it.";
      case LEARNT_RANGES -> " If it has more than one index, a fixed threshold would split it.";
      case NO_BASE, PROGRAM -> "";
    };
  }

  private void addIfSerial(String what, long nanos, String remedy) {
    if ((double) nanos >= SERIAL_SHARE * (double) work) {
      findings.add(
          what
              + " is "
              + percent(nanos, work)
              + " of the work, so no machine gives more than "
              + number((double) work / (double) nanos)
              + "x."
              + remedy);
    }
  }

  /** Returns the cores on which the speed-up is nearly linear. */
  private long linearCores() {
    return Math.min((long) (profile.parallelism() / SLACK), Figures.MAX_CORES);
  }

  private void addParallelism() {
    findings.add(
        "The parallelism is "
            + number(profile.parallelism())
            + (linearCores() >= 2
                ? ", enough for a nearly linear speed-up on " + linearCores() + " cores."
                : ", so two cores give about "
                    + number(profile.predict(2).simulated())
                    + "x and eight about "
                    + number(profile.predict(8).simulated())
                    + "x."));
  }

  private void addShareOfBase() {
    if (leaves == Leaves.NO_BASE || leaves == Leaves.PROGRAM || 2 * inBase >= work) {
      return;
    }
    String share = "Only " + percent(inBase, work) + " of the work is in base.";
    if (profile.leaves() == 0) {
      findings.add("No problem was a base case: every branch ends in one that has no children.");
    } else if (leaves.isLearnt()) {
      findings.add(
          share
              + " The learnt threshold rises no further if a problem is no smaller than its parent,"
              + " if dividing it takes long, or if the job is too short.");
    } else {
      findings.add(
          share + " If base is faster than dividing further, raise the " + leaves.setting + ".");
    }
  }

  private void addRoughness() {
    if (run.walkedNodes() > 0) {
      findings.add(
          "Every node was counted, but only one in "
              + Walk.STRETCH
              + " of the small ones was timed. The times and the parallelism are rough.");
    } else if (leaves != Leaves.NO_BASE && profile.areLeavesTooShortToTime()) {
      findings.add(
          "Most leaves are too short to time: a reading of the clock takes "
              + time(run.timerCost())
              + ". Their times are rough.");
    }
  }

  private void addIdleness() {
    long idle = profile.workers().stream().mapToLong(worker -> worker.idle().toNanos()).sum();
    long available = run.elapsed() * run.workers().size();
    if (nested == 0 && (double) idle > IDLE_SHARE * (double) available) {
      findings.add(
          "The workers were idle for "
              + percent(idle, available)
              + (linearCores() < run.workers().size()
                  ? " of this run."
                  : " of this run, with parallelism to spare. The JIT, the collector or another"
                      + " program may have had their cores."));
    }
  }
}
