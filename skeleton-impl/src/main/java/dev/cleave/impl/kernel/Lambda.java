package dev.cleave.impl.kernel;

/** The four lambdas, for saying which one failed. */
public enum Lambda {
  DIVIDE("divide"),
  COMBINE("combine"),
  BASE("base"),
  THRESHOLD("threshold");

  private final String text;

  Lambda(String text) {
    this.text = text;
  }

  @Override
  public String toString() {
    return text;
  }
}
