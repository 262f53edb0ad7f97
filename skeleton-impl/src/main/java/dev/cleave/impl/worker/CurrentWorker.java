package dev.cleave.impl.worker;

import static java.util.Objects.requireNonNull;

import dev.cleave.impl.blocking.Interrupts;
import dev.cleave.impl.sync.StackRoom;
import org.jspecify.annotations.Nullable;

/** For code that is called from a lambda: the innermost worker of this thread, and its job. */
public final class CurrentWorker {
  private CurrentWorker() {}

  /** Returns the worker. This thread must be in a job. */
  public static Worker get() {
    return (Worker) requireNonNull(Stay.current());
  }

  /** Returns the worker's runner, or null outside a job. */
  public static @Nullable Runner runner() {
    Stay worker = Stay.current();
    return worker == null ? null : worker.runner;
  }

  /** Returns the worker's job, or null outside one. */
  public static @Nullable JobParts job() {
    Stay worker = Stay.current();
    return worker == null ? null : worker.job;
  }

  /** Does the work of {@link dev.cleave.CurrentJob#isStopped}. */
  public static boolean isJobStopped() {
    Stay worker = Stay.current();
    return worker != null && (worker.isJobStopped() || worker.runningWork().isStopped());
  }

  /** Does the work of {@link dev.cleave.CurrentJob#finishWith}. */
  public static boolean finishJobWith(@Nullable Object answer) {
    Stay worker = Stay.current();
    if (worker == null) {
      throw new IllegalStateException("finishWith() must be called from a lambda of a running job");
    }
    StackRoom.check();
    JobParts called = worker.job.calledByProgram();
    called.spec.checkAnswer(answer);
    boolean first = called.state.answerEarly(answer);
    return worker.isJobStopped() && first;
  }

  /** Returns the interrupts of this thread, which need not be in a job. */
  public static Interrupts interrupts() {
    return Stay.interruptsOf(Stay.current());
  }
}
