package dev.cleave;

/** Which subproblems become tasks. */
public enum SpawnPolicy {
  /** Cheap subtrees run as plain calls, and turn into tasks on demand. The default. */
  ADAPTIVE,
  /** Every subproblem is a task. */
  EAGER
}
