package dev.hunch.bench.model;

/** What keeps a modelled run from being faster. */
public enum Limit {
  /** Nearly all threads do work that is kept. */
  CORES("cores"),

  /** Validation and commit, which chunks go through one at a time. */
  COMMIT("serial commit"),

  /** Chunks that read too early, and are run again in place. */
  SQUASHES("squashes"),

  /** Other work in place, hand-offs, and waiting for the oldest chunk. */
  HEAD("the head"),

  /** Code outside ordered loops, and loops that cannot run ahead. */
  SEQUENTIAL("sequential parts");

  private final String label;

  Limit(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }
}
