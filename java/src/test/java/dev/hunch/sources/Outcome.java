package dev.hunch.sources;

import dev.hunch.Report;

/**
 * How one call of a loop ended.
 *
 * @param ending what must be the same with Hunch and without
 * @param report null for the {@code for} loop, and for a call that threw
 */
record Outcome(String ending, boolean threw, Report report) {
  static Outcome of(long iterations) {
    return new Outcome(iterations + " iterations", false, null);
  }

  static Outcome of(Report report) {
    return new Outcome(report.iterations() + " iterations", false, report);
  }

  /** Only a program's own messages count, since compiled code may drop those of the JVM. */
  static Outcome of(Throwable thrown) {
    String message = thrown.getMessage();
    boolean own = message != null && message.startsWith("own ");
    return new Outcome(own ? thrown.toString() : thrown.getClass().getName(), true, null);
  }

  boolean ranAhead() {
    return report != null && report.speculativeIterations() > 0;
  }
}
