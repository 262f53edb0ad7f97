package dev.cleave.bench.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.function.DoubleConsumer;

/** A bar on standard error, which appears once work has taken a while and is wiped at its end. */
final class ProgressBar implements DoubleConsumer, AutoCloseable {
  private static final int WIDTH = 40;

  private final PrintWriter terminal;
  private final long showFrom;
  private boolean shown;
  private int percent = -1;

  ProgressBar(PrintWriter terminal, Duration delay) {
    this.terminal = terminal;
    showFrom = System.nanoTime() + delay.toNanos();
  }

  /** Returns a bar that draws only if the launcher has found standard error to be a terminal. */
  static ProgressBar on(PrintWriter err, boolean wanted) {
    boolean visible = wanted && Boolean.getBoolean("cleave.terminal");
    return new ProgressBar(
        visible ? err : new PrintWriter(Writer.nullWriter()), Duration.ofMillis(500));
  }

  @Override
  public synchronized void accept(double share) {
    if (System.nanoTime() - showFrom >= 0 && (int) (100 * share) != percent) {
      shown = true;
      percent = (int) (100 * share);
      int filled = (int) (WIDTH * share);
      terminal.print(
          "\r[" + "#".repeat(filled) + " ".repeat(WIDTH - filled) + "] " + percent + "%");
      terminal.flush();
    }
  }

  @Override
  public void close() {
    wipe();
  }

  /** Makes room for a line of text. The next estimate draws the bar again. */
  synchronized void wipe() {
    if (shown) {
      shown = false;
      percent = -1;
      terminal.print("\r" + " ".repeat(WIDTH + "[] 100%".length()) + "\r");
      terminal.flush();
    }
  }
}
