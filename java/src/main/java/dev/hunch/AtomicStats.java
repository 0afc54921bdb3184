package dev.hunch;

import dev.hunch.internal.atomic.Counter;
import java.util.Locale;

/**
 * What the outermost atomic blocks of the whole JVM have done, the iterations of {@link
 * Hunch#forRangeUnordered} included. Immutable.
 *
 * {@snippet :
 * AtomicStats before = AtomicStats.total();
 * work();
 * System.out.println(AtomicStats.total().minus(before));
 * }
 */
public final class AtomicStats {
  private final long[] counts;

  private AtomicStats(long[] counts) {
    this.counts = counts;
  }

  /** The counts since the JVM started. Blocks that are running may be counted in part. */
  public static AtomicStats total() {
    return new AtomicStats(Counter.totals());
  }

  /** The counts between an {@code earlier} total and this one. */
  public AtomicStats minus(AtomicStats earlier) {
    long[] difference = counts.clone();
    for (int i = 0; i < difference.length; i++) {
      difference[i] -= earlier.counts[i];
    }
    return new AtomicStats(difference);
  }

  /** Blocks that took effect. */
  public long commits() {
    return count(Counter.COMMITS);
  }

  /** Attempts that were thrown away and made again. */
  public long retries() {
    return count(Counter.RETRIES);
  }

  /** Blocks that ran alone, after too many retries or because they had to. */
  public long serialRuns() {
    return count(Counter.SERIAL_RUNS);
  }

  /** The entries in the read sets of committed blocks. A serial run has none. */
  public long reads() {
    return count(Counter.READS);
  }

  /** The entries in the write sets of committed blocks. A serial run has none. */
  public long writes() {
    return count(Counter.WRITES);
  }

  private long count(Counter counter) {
    return counts[counter.index];
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%,d commits, %,d retries, %,d serial runs, %,d reads, %,d writes",
        commits(),
        retries(),
        serialRuns(),
        reads(),
        writes());
  }
}
