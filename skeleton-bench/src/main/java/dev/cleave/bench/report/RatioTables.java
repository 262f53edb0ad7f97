package dev.cleave.bench.report;

import dev.cleave.bench.lab.Estimate;
import dev.cleave.bench.lab.Results;
import dev.cleave.bench.lab.Results.Ratio;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The tables that {@code bench} and {@code compare} print. */
public final class RatioTables {
  private static final String TOO_NOISY = "too noisy to tell";

  private RatioTables() {}

  /** Returns every ratio of a run. */
  public static String of(Results results) {
    TextTable table = new TextTable("llrrrrll");
    table.row("suite", "A vs B", "A", "B", "B/A", "noise", "A is");
    for (Ratio row : results.ratios()) {
      table.row(
          row.suite(),
          row.name(),
          Units.time(row.subjectNanos()),
          Units.time(row.baselineNanos()),
          row.ratio().isTooNoisy() ? "" : Units.times(row.ratio().value()),
          row.ratio().isTooNoisy() ? "" : Units.noise(row.ratio()),
          verdict(row.ratio()),
          row.oversubscribed() ? "oversubscribed" : "");
    }
    return results.machine() + "\n" + table;
  }

  private static String verdict(Estimate ratio) {
    if (ratio.isTooNoisy()) {
      return TOO_NOISY;
    }
    double margin = 1 + ratio.noise();
    return ratio.value() * margin < 1 ? "behind" : ratio.value() > margin ? "ahead" : "level";
  }

  private static String cell(Estimate ratio) {
    return ratio.isTooNoisy() ? TOO_NOISY : Units.times(ratio.value()) + " " + Units.noise(ratio);
  }

  /** Returns a Markdown table for each suite, with a row for each A and a column for each B. */
  public static String markdown(Results results) {
    Map<String, List<Ratio>> suites =
        results.ratios().stream()
            .collect(Collectors.groupingBy(Ratio::suite, LinkedHashMap::new, Collectors.toList()));
    StringBuilder text = new StringBuilder(results.machine() + "\n");
    suites.forEach((suite, rows) -> text.append("\n## " + suite + "\n\n" + markdown(rows)));
    return text.toString();
  }

  private static String markdown(List<Ratio> ratios) {
    Set<String> columns = new LinkedHashSet<>(List.of("Time"));
    Map<String, Map<String, String>> rows = new LinkedHashMap<>();
    for (Ratio ratio : ratios) {
      String[] sides = ratio.name().split(" vs ", 2);
      String column = sides.length == 2 ? "vs " + sides[1] : "Ratio";
      columns.add(column);
      Map<String, String> cells = rows.computeIfAbsent(sides[0], name -> new HashMap<>());
      cells.put("Time", Units.time(ratio.subjectNanos()));
      cells.put(column, cell(ratio.ratio()));
    }
    StringBuilder table = new StringBuilder("| Workload | " + String.join(" | ", columns) + " |\n");
    table.append("|---".repeat(columns.size() + 1)).append("|\n");
    rows.forEach(
        (name, cells) -> {
          table.append("| ").append(name);
          columns.forEach(column -> table.append(" | ").append(cells.getOrDefault(column, "")));
          table.append(" |\n");
        });
    return table.toString();
  }

  /** Returns the table of the scaling suite's rows. */
  public static String counts(List<List<String>> rows) {
    TextTable table = new TextTable("lrrrrr");
    table.row("job", "workers", "parks", "wake-ups", "alerts", "steal attempts");
    rows.forEach(row -> table.row(row.toArray(String[]::new)));
    return table.toString();
  }

  /** Returns the ratios that moved by more than their noise, and a count of the rest. */
  public static String moved(Results before, Results after) {
    Map<String, Ratio> unmatched = new LinkedHashMap<>();
    before.ratios().forEach(row -> unmatched.put(key(row), row));
    TextTable table = new TextTable("llrrrl");
    table.row("suite", "ratio", "old", "new", "change");
    int moved = 0;
    int noisy = 0;
    int common = 0;
    for (Ratio now : after.ratios()) {
      Ratio was = unmatched.remove(key(now));
      common += was == null ? 0 : 1;
      if (was != null && (was.ratio().isTooNoisy() || now.ratio().isTooNoisy())) {
        noisy++;
      } else if (was != null && now.ratio().differsFrom(was.ratio())) {
        moved++;
        double change = now.ratio().value() / was.ratio().value() - 1;
        table.row(
            now.suite(),
            now.name(),
            cell(was.ratio()),
            cell(now.ratio()),
            String.format(Locale.ROOT, "%+.0f%%", 100 * change),
            change > 0 ? "better" : "worse");
      }
    }
    return String.format(
        "old: %s\nnew: %s\n%s%s of %s ratios moved by more than their noise"
            + " (%s only in the old run, %s only in the new)\n%s%s",
        describe(before),
        describe(after),
        moved == 0 ? "" : table,
        moved,
        common,
        unmatched.size(),
        after.ratios().size() - common,
        count("level, within their noise", common - moved - noisy),
        count(TOO_NOISY, noisy));
  }

  private static String count(String what, int ratios) {
    return ratios == 0 ? "" : what + ": " + ratios + "\n";
  }

  private static String describe(Results results) {
    return results.machine() + (results.complete() ? "" : " (interrupted)");
  }

  private static String key(Ratio row) {
    return row.suite() + "\n" + row.name();
  }
}
