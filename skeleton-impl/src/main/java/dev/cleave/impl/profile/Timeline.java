package dev.cleave.impl.profile;

import java.util.ArrayList;
import java.util.List;

/** When one worker was busy. When it has too many intervals, it closes the shorter gaps. */
final class Timeline {
  static final int MAX_INTERVALS = 1024;

  /** A shorter gap between two lambdas is the scheduler at work, and not a wait. */
  private static final long BUSY_GAP_NANOS = 5_000;

  record Interval(long start, long end) {}

  private List<Interval> closed = new ArrayList<>();
  private long resolution = BUSY_GAP_NANOS;
  private boolean open;
  private long start;
  private long end;
  private long busy;

  void add(long from, long to) {
    long gap = from - end;
    busy += to - from + (open && gap <= BUSY_GAP_NANOS ? gap : 0);
    if (!open || gap > resolution) {
      close();
      open = true;
      start = from;
    }
    end = to;
  }

  private void close() {
    if (open) {
      closed.add(new Interval(start, end));
      open = false;
    }
    while (closed.size() > MAX_INTERVALS) {
      resolution *= 2;
      List<Interval> merged = new ArrayList<>();
      for (Interval next : closed) {
        int last = merged.size() - 1;
        if (last >= 0 && next.start() - merged.get(last).end() <= resolution) {
          merged.set(last, new Interval(merged.get(last).start(), next.end()));
        } else {
          merged.add(next);
        }
      }
      closed = merged;
    }
  }

  long busyNanos() {
    return busy;
  }

  /** Ends the record, and returns it. */
  List<Interval> intervals() {
    close();
    return List.copyOf(closed);
  }
}
