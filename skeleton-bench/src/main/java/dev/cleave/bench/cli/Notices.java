package dev.cleave.bench.cli;

import com.google.common.base.CharMatcher;
import picocli.CommandLine;

/** One-line messages, on standard error so that they never mix with a result. */
final class Notices {
  private Notices() {}

  static void print(CommandLine command, String message) {
    command.getErr().println("cleave: " + CharMatcher.javaIsoControl().replaceFrom(message, ' '));
    command.getErr().flush();
  }
}
