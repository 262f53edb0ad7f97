package dev.cleave.impl.kernel;

/** A skeleton's lambdas, for saying which one failed. */
public enum Lambda {
  DIVIDE("divide"),
  COMBINE("combine"),
  BASE("base"),
  THRESHOLD("threshold"),
  GOAL("goal"),
  VALUE("value"),
  BOUND("bound"),
  KEY("key");

  private final String text;

  Lambda(String text) {
    this.text = text;
  }

  @Override
  public String toString() {
    return text;
  }
}
