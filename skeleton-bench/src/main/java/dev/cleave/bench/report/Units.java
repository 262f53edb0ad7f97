package dev.cleave.bench.report;

import dev.cleave.bench.lab.Estimate;
import java.util.Locale;

/** Figures as people read them. */
public final class Units {
  private Units() {}

  /** Returns a time such as "41.2 ms". */
  public static String time(double nanos) {
    String[] units = {"ns", "us", "ms", "s"};
    int unit = 0;
    double value = nanos;
    for (; value >= 999.5 && unit < units.length - 1; unit++) {
      value /= 1000;
    }
    String format = value >= 99.95 ? "%.0f %s" : value >= 9.995 ? "%.1f %s" : "%.2f %s";
    return String.format(Locale.ROOT, format, value, units[unit]);
  }

  /** Returns a ratio such as "1.92x". */
  public static String times(double ratio) {
    return String.format(Locale.ROOT, ratio < 0.1 ? "%.2gx" : "%.2fx", ratio);
  }

  /** Returns a count such as "1 leaf" or "2 leaves". */
  public static String count(long count, String one, String many) {
    return count + " " + (count == 1 ? one : many);
  }

  /** Returns noise such as "+-3%". */
  public static String noise(Estimate estimate) {
    return String.format(Locale.ROOT, "+-%.0f%%", 100 * estimate.noise());
  }
}
