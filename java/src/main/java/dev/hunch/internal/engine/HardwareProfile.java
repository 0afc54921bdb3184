package dev.hunch.internal.engine;

import static dev.hunch.internal.memory.Hashing.GOLDEN_RATIO;

import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.atomic.hardware.RetryPolicy;

/**
 * What an engine has learned about a loop's hardware transactions. Any caller writes its fields,
 * unsynchronised: they are hints.
 */
public final class HardwareProfile {
  /**
   * A chunk's length: long enough to pay for a transaction's begin and end, and short enough to
   * meet few interrupts.
   */
  private static final double CHUNK_NANOS = 2000;

  private static final int LONGEST_CHUNK = 256;
  private static final int UNTIMED_CHUNK = 32;
  private static final int COMMITS_BEFORE_GROWTH = 1 << 16;

  public final RetryPolicy policy = RetryPolicy.forBodies();

  /** How often the chunk size has been halved because a chunk outgrew the cache. */
  private int halvings;

  private long commitsAtThisSize;

  /** A pseudo-random number, with which the policy picks the rounds that try hardware. */
  private long draw;

  HardwareProfile() {}

  /** The chunk size for iterations that each take {@code nanos}, which may be NaN. */
  public int chunkSize(double nanos) {
    int whole =
        Double.isNaN(nanos)
            ? UNTIMED_CHUNK
            : Math.clamp((long) (CHUNK_NANOS / nanos), 1, LONGEST_CHUNK);
    // If single iterations have failed too, cold code was the cause, and not the size.
    halvings = whole >> halvings == 0 ? 0 : halvings;
    return Math.max(1, whole >> halvings);
  }

  /** Whether the next round should try hardware. */
  public boolean admitsRound() {
    draw += GOLDEN_RATIO;
    return policy.admits(draw);
  }

  /** Halves the chunk size after a capacity abort, and doubles it again after many commits. */
  public void resize(long commits, Outcome last) {
    commitsAtThisSize += commits;
    if (last == Outcome.CAPACITY || commitsAtThisSize >= COMMITS_BEFORE_GROWTH) {
      halvings = last == Outcome.CAPACITY ? halvings + 1 : Math.max(0, halvings - 1);
      commitsAtThisSize = 0;
    }
  }
}
