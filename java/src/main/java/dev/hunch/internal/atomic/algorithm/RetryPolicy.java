package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.hardware.Outcome;
import java.util.Map;

/** How often the blocks of one body try hardware before they turn to software. */
public final class RetryPolicy {
  /** After so many blocks in a row have given up, only probes try. */
  public static final int PATIENCE = 8;

  /** Probes start at one block in 2⁴, and thin out by half with each that fails, to one in 2¹⁴. */
  private static final int DENSEST_PROBES = 4;

  private static final int SPARSEST_PROBES = 14;
  private static final int MOST_FAILURES = PATIENCE + SPARSEST_PROBES - DENSEST_PROBES;

  /** The tries that a block may have made when it meets a cause. The others would only recur. */
  private static final Map<Outcome, Integer> TRIES =
      Map.of(Outcome.CONFLICT, 4, Outcome.LOCK, 4, Outcome.OTHER, 2);

  /**
   * Blocks in a row that gave up. Any thread, plainly: it is a hint. It is seldom written, since
   * all threads read it.
   */
  private int failures;

  /** An empty table of policies, by the class of the body. */
  static ClassValue<RetryPolicy> perBody() {
    return new ClassValue<>() {
      @Override
      protected RetryPolicy computeValue(Class<?> body) {
        return new RetryPolicy();
      }
    };
  }

  static boolean allowsAnother(Outcome cause, int tries) {
    return tries < TRIES.getOrDefault(cause, 1);
  }

  /** Whether the block that drew this lot is to try. */
  boolean admits(long lot) {
    int excess = failures - PATIENCE;
    return excess < 0 || Long.numberOfLeadingZeros(lot) >= DENSEST_PROBES + excess;
  }

  /** Learns from the last try of a block. Stale reads say nothing against the hardware. */
  void learn(Outcome last) {
    int before = failures;
    boolean worked = last == Outcome.COMMITTED || last == Outcome.VALIDATION;
    int after = worked ? 0 : Math.min(before + 1, MOST_FAILURES);
    if (after != before) {
      failures = after;
    }
  }
}
