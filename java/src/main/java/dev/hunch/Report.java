package dev.hunch;

import dev.hunch.internal.tx.Tally;
import java.util.Locale;

/** What happened in one call of a loop. Immutable. */
public final class Report {
  private final Tally tally;

  Report(Tally tally) {
    this.tally = tally;
  }

  /** How many iterations took effect. A region counts as one, plus one for each {@code inOrder}. */
  public long iterations() {
    return tally.iterations;
  }

  /** How many of them ran ahead of order and were kept. */
  public long speculativeIterations() {
    return tally.speculativeIterations;
  }

  /** How many times work that ran ahead was thrown away and done again. */
  public long squashes() {
    return tally.squashes;
  }

  /** The memory that the loop's buffers held, over all threads; 0 if it used none. */
  public long bufferBytes() {
    return tally.bufferBytes;
  }

  /** Whether an iteration called {@link Tx#stopAfterThis}. */
  public boolean stoppedEarly() {
    return tally.stoppedEarly;
  }

  /** What limited the loop's speed, in words meant for people; they may change. */
  public String reason() {
    return tally.limit
        + (tally.notSpecialised == null ? "" : "; not specialised: " + tally.notSpecialised)
        + (tally.notVectorised == null ? "" : "; no SIMD: " + tally.notVectorised);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%,d iterations%s, %.0f%% run ahead, %,d squashes%s; limit: %s",
        iterations(),
        stoppedEarly() ? " (stopped early)" : "",
        100.0 * speculativeIterations() / Math.max(1, iterations()),
        squashes(),
        tally.probesPerAccess == 0
            ? ""
            : String.format(Locale.ROOT, ", %.1f probes per access", tally.probesPerAccess),
        reason());
  }
}
