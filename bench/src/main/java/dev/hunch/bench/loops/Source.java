package dev.hunch.bench.loops;

/** Where a run's data comes from. */
public enum Source {
  GENERATED("generated data"),
  MATRIX("a matrix file"),
  POINTS("a file of points");

  private final String description;

  Source(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }
}
