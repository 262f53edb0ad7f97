package dev.cleave.bench.report;

import dev.cleave.bench.lab.Results;
import dev.cleave.bench.lab.Results.Ratio;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** The tables that {@code bench} and {@code compare} print. */
public final class RatioTables {
  private RatioTables() {}

  /** Returns every ratio of a run. */
  public static String of(Results results) {
    TextTable table = new TextTable("llrrrrl");
    table.row("suite", "A vs B", "A", "B", "B/A", "noise");
    for (Ratio row : results.ratios()) {
      table.row(
          row.suite(),
          row.name(),
          Units.time(row.subjectNanos()),
          Units.time(row.baselineNanos()),
          Units.times(row.ratio().value()),
          Units.noise(row.ratio()),
          row.oversubscribed() ? "oversubscribed" : "");
    }
    return results.machine() + "\n" + table;
  }

  /** Returns the ratios that moved by more than their noise, and a count of the rest. */
  public static String moved(Results before, Results after) {
    Map<String, Ratio> unmatched = new LinkedHashMap<>();
    before.ratios().forEach(row -> unmatched.put(key(row), row));
    TextTable table = new TextTable("llrrrl");
    table.row("suite", "ratio", "old", "new", "change");
    int moved = 0;
    int common = 0;
    for (Ratio now : after.ratios()) {
      Ratio was = unmatched.remove(key(now));
      common += was == null ? 0 : 1;
      if (was != null && now.ratio().differsFrom(was.ratio())) {
        moved++;
        double change = now.ratio().value() / was.ratio().value() - 1;
        table.row(
            now.suite(),
            now.name(),
            Units.times(was.ratio().value()) + " " + Units.noise(was.ratio()),
            Units.times(now.ratio().value()) + " " + Units.noise(now.ratio()),
            String.format(Locale.ROOT, "%+.0f%%", 100 * change),
            change > 0 ? "better" : "worse");
      }
    }
    return String.format(
        "old: %s\nnew: %s\n%s%s of %s ratios moved by more than their noise"
            + " (%s only in the old run, %s only in the new)\n",
        describe(before),
        describe(after),
        moved == 0 ? "" : table,
        moved,
        common,
        unmatched.size(),
        after.ratios().size() - common);
  }

  private static String describe(Results results) {
    return results.machine() + (results.complete() ? "" : " (interrupted)");
  }

  private static String key(Ratio row) {
    return row.suite() + "\n" + row.name();
  }
}
