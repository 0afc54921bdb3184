package dev.hunch.bench.model;

/** What takes most of a modelled run's time. */
enum Limit {
  /** Work that all threads share. */
  CORES("cores"),

  /** Checks, validation, commits and wrong iterations, which one thread does at a time. */
  SERIAL("serial steps"),

  /** Slices between the episodes, and code outside the loops. */
  IN_ORDER("work in order");

  private final String label;

  Limit(String label) {
    this.label = label;
  }

  String label() {
    return label;
  }
}
