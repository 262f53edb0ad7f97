package dev.cleave;

import java.io.Serializable;

/**
 * Decides where dividing stops.
 *
 * @param <P> the problem
 */
@FunctionalInterface
public interface Threshold<P> extends Serializable {
  /** Returns true to solve {@code problem} with {@link Base}, false to {@link Divide} it. */
  boolean isBaseCase(P problem) throws Exception;
}
