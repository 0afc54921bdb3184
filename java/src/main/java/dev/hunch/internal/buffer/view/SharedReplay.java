package dev.hunch.internal.buffer.view;

import static dev.hunch.internal.memory.Cells.ENTRY_WORDS;
import static dev.hunch.internal.memory.Cells.OP_BITS;
import static dev.hunch.internal.memory.Cells.opOf;
import static dev.hunch.internal.memory.Hashing.GOLDEN_RATIO;

import dev.hunch.internal.buffer.view.BufferPool.Words;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.threads.WorkSharing;
import java.util.Arrays;

/**
 * Replays a large {@link WriteLog} on several threads, split by address.
 *
 * <p>Memory is cut into stripes, each owned by one part. The log is sorted stably by owner, so each
 * byte is written by one thread, in the order of the log. A cell that lies in two stripes would
 * break that rule, so a log that has one is not split.
 *
 * <p>Sorting costs several times what replaying does. It pays only because the chunk's own thread
 * does it, while the chunk waits for its turn and there are threads to spare.
 */
final class SharedReplay implements WorkSharing.Task {
  static final int FEWEST_IDLE_THREADS = 3;
  static final int LEAST_ENTRIES_PER_PART = 1024;

  /** Two cache lines, since processors fetch them in pairs. */
  private static final int STRIPE_SHIFT = 7;

  static final int STRIPE_BYTES = 1 << STRIPE_SHIFT;

  private static final int MOST_PARTS = 16;

  private final Span span;

  /** The span's address, so that stripes are aligned with cache lines. */
  private final long base;

  // Written by the thread that holds the chunk; WorkSharing.share publishes them to other threads.
  private final Words sorted;
  private final int[] ends = new int[MOST_PARTS];
  private int parts;

  SharedReplay(Span span, Words sorted) {
    ArrayData any = span.data(0);
    this.span = span;
    this.base = any.start() - span.offsetOf(any);
    this.sorted = sorted;
  }

  /** How many parts to split a log into: 1, unless it is large and several threads are idle. */
  static int partsFor(int entries, WorkSharing sharing, long chunk) {
    int most = Math.min(entries / LEAST_ENTRIES_PER_PART, MOST_PARTS);
    return most <= FEWEST_IDLE_THREADS
        ? 1
        : Math.min(most, 1 + sharing.idleThreads(chunk, FEWEST_IDLE_THREADS));
  }

  /**
   * Sorts the first {@code words} words of the log into parts. Returns false if the log cannot be
   * split usefully.
   */
  boolean sort(long[] log, int words, int parts) {
    this.parts = parts;
    if (!count(log, words)
        || isLopsided(words)
        || (sorted.array().length < words && !sorted.reserve(words, words + words / 4))) {
      return false;
    }
    for (int owner = 0, start = 0; owner < parts; owner++) {
      int owned = ends[owner];
      ends[owner] = start;
      start += owned;
    }
    long[] copy = sorted.array();
    for (int at = 0; at < words; at += ENTRY_WORDS) {
      long header = log[at];
      int owner = ownerOf(header);
      int to = ends[owner];
      ends[owner] = to + ENTRY_WORDS;
      copy[to] = header;
      copy[to + 1] = log[at + 1];
    }
    return true;
  }

  /** Counts each owner's words into {@link #ends}, and says whether no cell is in two stripes. */
  private boolean count(long[] log, int words) {
    Arrays.fill(ends, 0);
    long changedBits = 0;
    for (int at = 0; at < words; at += ENTRY_WORDS) {
      long header = log[at];
      long address = base + (header >>> OP_BITS);
      changedBits |= address ^ (address + Op.width(opOf(header)) - 1);
      ends[ownerOf(header)] += ENTRY_WORDS;
    }
    return (changedBits >>> STRIPE_SHIFT) == 0;
  }

  /** Whether one part has over half of the entries, as when a loop sums into a few cells. */
  private boolean isLopsided(int words) {
    for (int owned : ends) {
      if (owned > words / 2) {
        return true;
      }
    }
    return false;
  }

  /** Hashed, so that a regular stride does not fall to one owner. */
  private int ownerOf(long header) {
    long stripe = (base + (header >>> OP_BITS)) >>> STRIPE_SHIFT;
    long hash = (stripe * GOLDEN_RATIO) >>> Integer.SIZE;
    return (int) ((hash * parts) >>> Integer.SIZE);
  }

  /** Stores the sorted writes in memory. Head only. */
  void replay(WorkSharing sharing) {
    var _ = sharing.share(this, parts);
  }

  @Override
  public boolean run(int part) {
    WriteLog.replay(span, sorted.array(), part == 0 ? 0 : ends[part - 1], ends[part]);
    return true;
  }
}
