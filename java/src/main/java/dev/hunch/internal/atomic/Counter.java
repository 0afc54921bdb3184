package dev.hunch.internal.atomic;

/** What the domain counts. */
public enum Counter {
  COMMITS,
  RETRIES,
  SERIAL_RUNS,
  READS,
  WRITES;

  /** Its place in {@link #totals}. */
  @SuppressWarnings("EnumOrdinal") // It is never stored.
  public final int index = ordinal();

  /** The totals of the JVM so far. Running blocks may be counted in part. */
  public static long[] totals() {
    long[] totals = new long[values().length];
    for (Seat seat : Domain.seats()) {
      for (Counter counter : values()) {
        totals[counter.index] += seat.total(counter);
      }
    }
    return totals;
  }
}
