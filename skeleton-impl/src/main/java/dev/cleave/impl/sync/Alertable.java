package dev.cleave.impl.sync;

/** Busy code that another thread can ask to come back to the scheduler, at the cost of one read. */
public interface Alertable {
  /** Any thread. Makes it return as soon as the lambda that it is in does. */
  void alert();

  /** Any thread. Returns whether it has yet to answer an alert. */
  boolean isAlerted();
}
