package dev.hunch.internal.protocol.versions;

import dev.hunch.internal.buffer.chunk.WriteFilter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A hash table of one chunk's copies of cells, with open addressing. An entry is four words: a
 * header, the index or address, the bits that were loaded and those last stored. The header has the
 * number of the chunk, so the table needs no clearing for the next chunk.
 *
 * <p>The chunk's thread writes it, plainly. Other threads search it with no ordering, so they may
 * read any bits, but a search never throws.
 */
final class VersionTable {
  static final int ABSENT = -1;

  // The state of a copy is a sum of these flags.
  /** The chunk loaded the cell before any store of its own to it. */
  static final int EXPOSED = 1;

  /** The chunk has stored to the cell, or reduced it. */
  static final int CHANGED = 2;

  /** The last change was a store of a number, which can be forwarded. */
  static final int STORED = 4;

  static final int BYTES_PER_ENTRY = 5 * Long.BYTES;

  private static final int STATES = 7;
  private static final int SHAPE_SHIFT = 3;

  private static final long FIRST_EPOCH = 1L << Integer.SIZE;

  private static final int ENTRY = 4;
  private static final int WHERE = 1;
  private static final int LOADED_BITS = 2;
  private static final int STORED_BITS = 3;

  /** The table is kept this sparse, so that nearly every copy is found at the first probe. */
  private static final int ENTRIES_PER_COPY = 4;

  private final long[] words;
  private final @Nullable Object[] targets;

  /** The number of the chunk, as it is in a header. */
  private long epoch = FIRST_EPOCH;

  private int copies;
  private boolean hasTargets;

  /** False once the heap has had no room, since each try costs a full collection. */
  private boolean mayGrow = true;

  VersionTable(int entries) {
    words = new long[entries * ENTRY];
    targets = new Object[entries];
  }

  /** The entry at which the search for a key begins. */
  private int firstProbe(int key) {
    return (WriteFilter.hash(key, 0) * ENTRY) & (words.length - ENTRY);
  }

  /** Whether the first probe finds that the chunk has loaded these bits, and not changed them. */
  @SuppressWarnings("ReferenceEquality") // Memory is known by identity.
  boolean hasLoaded(int key, int shape, @Nullable Object target, long where, long bits) {
    int at = firstProbe(key);
    return words[at + LOADED_BITS] == bits
        && words[at + WHERE] == where
        && words[at] == (headerOf(shape) | EXPOSED)
        && (target == null || targets[at / ENTRY] == target);
  }

  /**
   * The entry of a cell. If there is none, the free entry where it would go, whose state is zero,
   * or {@link #ABSENT} if the table is full.
   */
  @SuppressWarnings("ReferenceEquality") // As above.
  int search(int key, int shape, @Nullable Object target, long where) {
    int at = firstProbe(key);
    for (int probes = 0; probes < targets.length; probes++) {
      if (stateAt(at) == 0
          || ((words[at] & ~STATES) == headerOf(shape)
              && words[at + WHERE] == where
              && (target == null || targets[at / ENTRY] == target))) {
        return at;
      }
      at = (at + ENTRY) & (words.length - ENTRY);
    }
    return ABSENT;
  }

  /** How many entries a search that ended at {@code at} has examined. */
  int probesFor(int key, int at) {
    return ((at - firstProbe(key)) & (words.length - ENTRY)) / ENTRY + 1;
  }

  int stateAt(int at) {
    long header = at == ABSENT ? 0 : words[at];
    return (header ^ epoch) >>> Integer.SIZE == 0 ? (int) header & STATES : 0;
  }

  long loadedAt(int at) {
    return words[at + LOADED_BITS];
  }

  long storedAt(int at) {
    return words[at + STORED_BITS];
  }

  void load(int at, int shape, @Nullable Object target, long where, long bits) {
    if (claim(at, target, where)) {
      words[at + LOADED_BITS] = bits;
      words[at] = headerOf(shape) | stateAt(at) | EXPOSED;
    }
  }

  void store(int at, int shape, @Nullable Object target, long where, long bits, boolean isNumber) {
    if (claim(at, target, where)) {
      words[at + STORED_BITS] = bits;
      words[at] = headerOf(shape) | (stateAt(at) & EXPOSED) | CHANGED | (isNumber ? STORED : 0);
    }
  }

  /**
   * Returns false if the table is half full and has no copy of the cell. That costs only missed
   * forwarding and extra log entries.
   */
  private boolean claim(int at, @Nullable Object target, long where) {
    if (stateAt(at) != 0) {
      return true;
    }
    if (2 * ++copies > targets.length) {
      return false;
    }
    words[at + WHERE] = where;
    if (target != null) {
      hasTargets = true;
      targets[at / ENTRY] = target;
    }
    return true;
  }

  private long headerOf(int shape) {
    return epoch | (long) shape << SHAPE_SHIFT;
  }

  /**
   * An empty table that is large enough for another chunk like the last: this one, or a new one. It
   * never throws, since the head would wait for a worker that had failed here.
   */
  VersionTable cleared(int mostEntries) {
    long wanted = (long) copies * ENTRIES_PER_COPY;
    if (wanted > targets.length && targets.length < mostEntries && mayGrow) {
      try {
        return new VersionTable((int) Math.min(2 * Long.highestOneBit(wanted), mostEntries));
      } catch (OutOfMemoryError full) {
        mayGrow = false;
      }
    }
    copies = 0;
    epoch += FIRST_EPOCH;
    if (epoch == 0) {
      Arrays.fill(words, 0);
      epoch = FIRST_EPOCH;
    }
    return this;
  }

  /** Drops the references to the user's objects. */
  void release() {
    if (hasTargets) {
      Arrays.fill(targets, null);
      hasTargets = false;
    }
  }

  long heldBytes() {
    return (long) targets.length * BYTES_PER_ENTRY;
  }
}
