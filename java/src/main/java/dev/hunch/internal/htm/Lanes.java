package dev.hunch.internal.htm;

/** The counts of the JVM's hardware transactions. */
public final class Lanes {
  private Lanes() {}

  /** By {@link Outcome#code}. */
  public static long[] totals() {
    return new long[Outcome.values().length];
  }
}
