package dev.cleave;

import java.io.Serializable;
import java.util.List;

/**
 * Splits a problem into subproblems.
 *
 * @param <P> the problem
 */
@FunctionalInterface
public interface Divide<P> extends Serializable {
  /**
   * Returns any number of subproblems, none of them null. The list is read at once and not kept.
   */
  List<P> divide(P problem) throws Exception;
}
