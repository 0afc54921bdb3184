package dev.hunch.internal.atomic;

/** Names the statistics that are kept for atomic blocks. */
public enum BlockCounter {
  COMMITS,
  RETRIES,
  SERIAL_RUNS,
  READS,
  WRITES;

  /** The index of this counter in {@link #totals}. */
  @SuppressWarnings("EnumOrdinal") // It is never stored.
  public final int index = ordinal();

  /** The totals of the JVM so far. Running blocks may be counted in part. */
  public static long[] totals() {
    long[] totals = new long[values().length];
    for (TxDescriptor descriptor : Domain.everyDescriptor()) {
      for (BlockCounter counter : values()) {
        totals[counter.index] += descriptor.total(counter);
      }
    }
    return totals;
  }
}
