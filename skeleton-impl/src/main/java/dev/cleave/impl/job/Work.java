package dev.cleave.impl.job;

/** What a job runs: its first task, and whatever its runners share. */
public interface Work {
  /** Returns the task that all others come from. It is asked for once, and is in slot 0. */
  Task firstTask();

  /** Returns the runner for one stay of a thread in the job. It is called on that thread. */
  Runner newRunner(Worker worker);
}
