package dev.cleave.impl.patterns.loops;

import dev.cleave.impl.job.JobState;

/** The class that is copied for each hot operator. It must have no lambdas or nested classes. */
final class $Type$Loops implements ArrayLoops<$type$[], $Boxed$, $Operator$> {
  /** The values between two looks for a stop. For primitives, that is enough to vectorise. */
  private static final int STRIDE = $stride$;

  @Override
  public int length($type$[] values) {
    return values.length;
  }

  @Override
  public $Boxed$ apply($Operator$ op, $Boxed$ left, $Boxed$ right) {
    return op.$apply$(left, right);
  }

  @Override
  public $Boxed$ fold(
      $type$[] values, int from, int to, $Boxed$ identity, $Operator$ op, JobState job) {
    $type$ total = identity;
    for (int start = from, end; start < to; start = end) {
      job.throwIfStopped();
      end = start + Math.min(STRIDE, to - start);
      for (int i = start; i < end; i++) {
        total = op.$apply$(total, values[i]);
      }
    }
    return total;
  }

  @Override
  public void prefix($type$[] values, int from, int to, int carry, $Operator$ op, JobState job) {
    for (int start = from, end; start < to; start = end) {
      job.throwIfStopped();
      end = start + Math.min(STRIDE, to - start);
      for (int i = start; i < end; i++) {
        values[i] = op.$apply$(values[carry < 0 ? i - 1 : carry], values[i]);
      }
    }
  }
}
