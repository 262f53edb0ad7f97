package dev.cleave.impl.steps;

import dev.cleave.impl.job.Forker;

/** A piece of a job that may {@linkplain Forker#fork fork} further steps. */
@FunctionalInterface
public interface Step {
  void run(Forker forker);
}
