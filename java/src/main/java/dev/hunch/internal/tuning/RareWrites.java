package dev.hunch.internal.tuning;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds, from some chunks that were committed, the groups of accesses that a loop often reads and
 * rarely writes. Guarded by its own lock.
 */
public final class RareWrites {
  private static final int CHUNKS_PER_DECISION = 16;

  /** After the first decision, one chunk in this many is examined. */
  private static final int PERIOD = 32;

  /** The plan whose groups these are. */
  private @Nullable Object plan;

  /** By group: in how many chunks it was written. */
  private int[] writes = {};

  private final BitSet read = new BitSet();
  private int chunks;
  private int skipped;
  private @Nullable BitSet decision;

  public synchronized boolean wantsChunk() {
    return decision == null || ++skipped % PERIOD == 0;
  }

  /** Counts a chunk that has read some groups and written some. */
  public synchronized void record(Object ofPlan, BitSet reads, BitSet written) {
    if (!ofPlan.equals(plan)) {
      plan = ofPlan;
      decision = null;
      restart();
    }
    read.or(reads);
    writes = Arrays.copyOf(writes, Math.max(writes.length, written.length()));
    for (int group = 0; group < written.length(); group++) {
      writes[group] += written.get(group) ? 1 : 0;
    }
    if (++chunks == CHUNKS_PER_DECISION) {
      BitSet rare = (BitSet) read.clone();
      for (int group = 0; group < writes.length; group++) {
        rare.set(group, rare.get(group) && 2 * writes[group] <= chunks);
      }
      decision = rare;
      restart();
    }
  }

  private void restart() {
    read.clear();
    Arrays.fill(writes, 0);
    chunks = 0;
  }

  /**
   * The rarely written groups of a plan, as last decided; null if there are none. The returned set
   * never changes.
   */
  public synchronized @Nullable BitSet groupsOf(Object ofPlan) {
    return ofPlan.equals(plan) && decision != null && !decision.isEmpty() ? decision : null;
  }
}
