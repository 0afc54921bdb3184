package dev.hunch.internal.atomic;

/** What the domain counts. */
public enum Counter {
  COMMITS,
  RETRIES,
  SERIAL_RUNS,
  READS,
  WRITES;

  /** The totals of the JVM so far, by ordinal. Running blocks may be counted in part. */
  public static long[] totals() {
    long[] totals = new long[values().length];
    for (Seat seat : Domain.seats()) {
      for (Counter counter : values()) {
        totals[counter.ordinal()] += seat.total(counter);
      }
    }
    return totals;
  }
}
