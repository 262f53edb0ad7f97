package dev.cleave.bench.lab;

import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A case made ready to time.
 *
 * @param reset prepares fresh input, outside the timed part
 * @param work the timed part
 * @param check throws unless the result is right, outside the timed part
 * @param close ends what would outlive the JVM, or keep it alive
 */
record Contestant<R>(Runnable reset, Supplier<R> work, Consumer<R> check, Runnable close) {
  void runChecked() {
    check.accept(work.get());
  }
}
