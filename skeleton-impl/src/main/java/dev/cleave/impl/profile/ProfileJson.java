package dev.cleave.impl.profile;

import static dev.cleave.impl.profile.Json.object;

import com.google.common.collect.Maps;
import dev.cleave.Profile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The formats of profile.json and trace.json. */
final class ProfileJson {
  private static final int FORMAT_VERSION = 1;

  /** A subtree with less of the work than this is left out of the tree's top, unless critical. */
  private static final int SHOWN_SHARE = 200;

  private ProfileJson() {}

  static String profile(Figures profile) {
    Subtree root = profile.run.tree();
    return Json.write(
            object(
                "formatVersion", FORMAT_VERSION,
                "workNanos", root.work(),
                "spanNanos", root.span(),
                "parallelism", profile.parallelism(),
                "elapsedNanos", profile.run.elapsed(),
                "timerNanos", profile.run.timerCost(),
                "lambdaNanos", Maps.transformValues(profile.timeByLambda(), Duration::toNanos),
                "depth", profile.depth(),
                "nodesByDepth", profile.nodesByDepth(),
                "sampledNodes", profile.run.walkedNodes(),
                "leaves", profile.leaves(),
                "leafNanosByPercentile",
                    Maps.toMap(
                        List.of(0, 10, 25, 50, 75, 90, 99, 100),
                        p -> profile.leafTimes.quantile(p / 100.0)),
                "leavesTooShortToTime", profile.areLeavesTooShortToTime(),
                "workers",
                    IntStream.range(0, profile.timelines.size())
                        .mapToObj(i -> worker(profile, i))
                        .toList(),
                "predictions",
                    IntStream.iterate(1, n -> n <= Figures.MAX_CORES, n -> 2 * n)
                        .mapToObj(n -> prediction(profile, n))
                        .toList(),
                "findings", profile.findings(),
                "tree", top(root, 0, true, root.work() / SHOWN_SHARE)))
        + "\n";
  }

  private static Object worker(Figures profile, int index) {
    Profile.WorkerTimes times = profile.workers().get(index);
    long start = profile.run.start();
    return object(
        "busyNanos", times.busy().toNanos(),
        "idleNanos", times.idle().toNanos(),
        "tasks", times.tasks(),
        "steals", times.steals(),
        "busyIntervals",
            profile.timelines.get(index).stream()
                .map(busy -> List.of(busy.start() - start, busy.end() - start))
                .toList(),
        "firstSteals",
            profile.run.workers().get(index).firstSteals.stream()
                .map(
                    steal ->
                        object(
                            "atNanos",
                            steal.at() - start,
                            "victim",
                            steal.victim(),
                            "depth",
                            steal.depth()))
                .toList());
  }

  private static Object prediction(Profile profile, int cores) {
    Profile.Prediction guess = profile.predict(cores);
    return object(
        "cores",
        cores,
        "atLeast",
        guess.atLeast(),
        "simulated",
        guess.simulated(),
        "atMost",
        guess.atMost());
  }

  private static Object top(Subtree tree, int depth, boolean critical, long leastWork) {
    List<Object> children = new ArrayList<>();
    if (depth < Recording.LABELLED_DEPTH && !tree.children().isEmpty()) {
      int longest =
          Collections.max(
              IntStream.range(0, tree.children().size()).boxed().toList(),
              Comparator.comparingLong(i -> tree.children().get(i).span()));
      for (int i = 0; i < tree.children().size(); i++) {
        Subtree child = tree.children().get(i);
        if ((critical && i == longest) || child.work() >= leastWork) {
          children.add(top(child, depth + 1, critical && i == longest, leastWork));
        }
      }
    }
    return object(
        "problem",
        tree.label(),
        "nodes",
        tree.nodes(),
        "workNanos",
        tree.work(),
        "spanNanos",
        tree.span(),
        "critical",
        critical,
        "children",
        children);
  }

  static String trace(Figures profile) {
    List<Object> events = new ArrayList<>();
    long start = profile.run.start();
    for (int worker = 0; worker < profile.timelines.size(); worker++) {
      events.add(
          object(
              "name",
              "thread_name",
              "ph",
              "M",
              "ts",
              0,
              "pid",
              1,
              "tid",
              worker + 1,
              "args",
              object("name", "worker " + worker)));
      for (Timeline.Interval busy : profile.timelines.get(worker)) {
        events.add(
            object(
                "name",
                "busy",
                "ph",
                "X",
                "ts",
                micros(busy.start() - start),
                "dur",
                micros(busy.end() - busy.start()),
                "pid",
                1,
                "tid",
                worker + 1));
      }
      for (Recorder.Steal steal : profile.run.workers().get(worker).firstSteals) {
        events.add(
            object(
                "name",
                "steal",
                "ph",
                "i",
                "s",
                "t",
                "ts",
                micros(steal.at() - start),
                "pid",
                1,
                "tid",
                worker + 1,
                "args",
                object("victim", steal.victim(), "depth", steal.depth())));
      }
    }
    return Json.write(object("traceEvents", events, "formatVersion", FORMAT_VERSION)) + "\n";
  }

  private static double micros(long nanos) {
    return (double) nanos / 1000;
  }
}
