package dev.hunch;

import dev.hunch.internal.atomic.BlockCounter;
import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.atomic.hardware.RtmContexts;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * What the outermost atomic blocks of the whole JVM have done, the iterations of {@link
 * Hunch#forRangeUnordered} included. Immutable and thread-safe.
 *
 * {@snippet :
 * AtomicStats before = AtomicStats.total();
 * work();
 * System.out.println(AtomicStats.total().minus(before));
 * }
 */
public final class AtomicStats {
  private final long[] counts;
  private final long[] outcomes;

  private AtomicStats(long[] counts, long[] outcomes) {
    this.counts = counts;
    this.outcomes = outcomes;
  }

  /**
   * The counts since the JVM started. Any thread may ask. Blocks that are running may be counted in
   * part.
   */
  public static AtomicStats total() {
    return new AtomicStats(BlockCounter.totals(), RtmContexts.totals());
  }

  /** The counts between an {@code earlier} total and this one. */
  public AtomicStats minus(AtomicStats earlier) {
    return new AtomicStats(
        difference(counts, earlier.counts), difference(outcomes, earlier.outcomes));
  }

  private static long[] difference(long[] later, long[] earlier) {
    long[] difference = new long[later.length];
    Arrays.setAll(difference, i -> later[i] - earlier[i]);
    return difference;
  }

  /** Blocks that took effect. */
  public long commits() {
    return count(BlockCounter.COMMITS);
  }

  /** Attempts that were thrown away and made again. */
  public long retries() {
    return count(BlockCounter.RETRIES);
  }

  /** Blocks that ran alone, after too many retries or because they had to. */
  public long serialRuns() {
    return count(BlockCounter.SERIAL_RUNS);
  }

  /** The entries in the read sets of committed blocks. A serial run has none. */
  public long reads() {
    return count(BlockCounter.READS);
  }

  /** The entries in the write sets of committed blocks. A serial run has none. */
  public long writes() {
    return count(BlockCounter.WRITES);
  }

  /** The part of {@link #commits} that took effect in a hardware transaction. */
  public long hardwareCommits() {
    return outcomes[Outcome.COMMITTED.code];
  }

  /**
   * Hardware transactions that aborted, by cause. The keys are always {@code conflict}, {@code
   * capacity}, {@code lock}, {@code validation}, {@code other} and {@code unsupported}, in that
   * order.
   */
  public Map<String, Long> hardwareAborts() {
    Map<String, Long> aborts = new LinkedHashMap<>();
    for (Outcome outcome : Outcome.values()) {
      if (outcome != Outcome.COMMITTED && outcome != Outcome.ORDER) {
        aborts.put(outcome.label(), outcomes[outcome.code]);
      }
    }
    return Collections.unmodifiableMap(aborts);
  }

  private long count(BlockCounter counter) {
    return counts[counter.index];
  }

  /** The counts on one line, in words that may change. */
  @Override
  public String toString() {
    String hardware =
        Arrays.stream(outcomes).allMatch(count -> count == 0)
            ? ""
            : String.format(
                Locale.ROOT,
                "; in hardware %,d commits, aborts %s",
                hardwareCommits(),
                hardwareAborts());
    return String.format(
        Locale.ROOT,
        "%,d commits, %,d retries, %,d serial runs, %,d reads, %,d writes%s",
        commits(),
        retries(),
        serialRuns(),
        reads(),
        writes(),
        hardware);
  }
}
