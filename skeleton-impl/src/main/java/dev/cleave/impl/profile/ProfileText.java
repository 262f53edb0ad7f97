package dev.cleave.impl.profile;

import dev.cleave.Profile;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** A profile as text. */
final class ProfileText {
  private static final int DEPTHS_SHOWN = 12;

  private ProfileText() {}

  static String of(Figures profile) {
    StringBuilder text = new StringBuilder();
    profile.findings().forEach(finding -> text.append(finding).append('\n'));
    text.append('\n');
    long work = profile.work().toNanos();
    row(text, "work", time(work));
    row(text, "span", time(profile.span()));
    row(text, "parallelism", number(profile.parallelism()));
    profile
        .timeByLambda()
        .forEach(
            (lambda, time) ->
                row(text, lambda, time(time) + " (" + percent(time.toNanos(), work) + ")"));
    row(text, "nodes", profile.run.tree().nodes() + ", by depth " + depths(profile.nodesByDepth()));
    row(text, "leaves", leaves(profile));
    profile
        .run
        .largestBaseSize()
        .ifPresent(size -> row(text, "learnt", "base took sizes up to " + size(size)));
    List<Profile.WorkerTimes> workers = profile.workers();
    for (int i = 0; i < workers.size(); i++) {
      Profile.WorkerTimes worker = workers.get(i);
      row(
          text,
          "worker " + i,
          String.format(
              "busy %s, idle %s, %s, %s",
              time(worker.busy()),
              time(worker.idle()),
              count(worker.tasks(), "task"),
              count(worker.steals(), "steal")));
    }
    text.append(
        "\nPredicted speed-up (a prediction, not a measurement)\ncores  at least  simulated  at most\n");
    for (int cores = 1; cores <= Figures.MAX_CORES; cores *= 2) {
      Profile.Prediction guess = profile.predict(cores);
      text.append(
          String.format(
              Locale.ROOT,
              "%5d %9.2f %10.2f %8.2f\n",
              cores,
              guess.atLeast(),
              guess.simulated(),
              guess.atMost()));
    }
    return text.toString();
  }

  private static String leaves(Figures profile) {
    if (profile.leaves() == 0) {
      return "none solved by base";
    }
    return String.format(
        "%s; median %s, 90%% within %s, longest %s",
        profile.leaves(),
        time(profile.leafTime(0.5)),
        time(profile.leafTime(0.9)),
        time(profile.leafTime(1)));
  }

  private static void row(StringBuilder text, String name, String value) {
    text.append(String.format("%-12s %s\n", name, value));
  }

  private static String depths(List<Long> nodes) {
    StringJoiner counts = new StringJoiner(" ", "", nodes.size() > DEPTHS_SHOWN ? " ..." : "");
    nodes.stream().limit(DEPTHS_SHOWN).forEach(count -> counts.add(count.toString()));
    return counts.toString();
  }

  private static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns a problem's size in full, and with no fraction if it is whole. */
  private static String size(double size) {
    return size == (double) (long) size ? Long.toString((long) size) : Double.toString(size);
  }

  /** Returns three significant digits. */
  static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  static String percent(long part, long whole) {
    return Math.round(100.0 * (double) part / (double) Math.max(whole, 1)) + "%";
  }

  static String time(Duration time) {
    return time(time.toNanos());
  }

  static String time(long nanos) {
    int thousands = nanos >= 1_000_000_000 ? 3 : nanos >= 1_000_000 ? 2 : nanos >= 1000 ? 1 : 0;
    return number((double) nanos / Math.pow(1000, thousands))
        + " "
        + List.of("ns", "us", "ms", "s").get(thousands);
  }
}
