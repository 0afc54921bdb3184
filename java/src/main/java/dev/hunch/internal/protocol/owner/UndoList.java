package dev.hunch.internal.protocol.owner;

import static dev.hunch.internal.protocol.owner.OwnerTable.NO_CELL;

import dev.hunch.internal.threads.Crew;
import java.util.Arrays;

/**
 * The words that one chunk has written in place, chained through their own cells, so that it takes
 * no room. There are several chains, for several threads to undo at once.
 *
 * <p>It belongs to the chunk's thread while that is inside an accessor, and to the head once it has
 * stopped speculation.
 */
final class UndoList implements Crew.Task {
  /** Fewer words are undone about as soon as help could have come. */
  static final int LEAST_SHARED_WORDS = 1024;

  private static final int CHAINS = 16;

  /** Words written in turn are often neighbours, which one thread should undo. */
  private static final int WORDS_PER_RUN = 64;

  private final OwnerProtocol protocol;
  private final OwnerTable table;
  private final int[] chains = new int[CHAINS];
  private int words;

  UndoList(OwnerProtocol protocol) {
    this.protocol = protocol;
    this.table = protocol.table;
    Arrays.fill(chains, NO_CELL);
  }

  /**
   * Keeps the old value of bytes that are about to be written, unless it has an older one. A byte
   * is marked only once it is in the shadow: a chunk may be cut short anywhere in between.
   *
   * @param at where the bytes begin in their word
   */
  void save(int cell, int at, int width, long old) {
    long owner = table.owner(cell);
    long saved = owner & Claimant.SAVED_BYTES;
    long fresh = ((1L << width) - 1) << at & ~saved;
    if (fresh == 0) {
      return;
    }
    long bits = old << (at * Byte.SIZE);
    int chain = words / WORDS_PER_RUN % CHAINS;
    if (saved == 0) {
      table.setLink(cell, chains[chain]);
    } else {
      long kept = maskOf(saved);
      bits = (table.shadow(cell) & kept) | (bits & ~kept);
    }
    table.setShadow(cell, bits);
    table.setOwner(cell, owner | fresh);
    if (saved == 0) {
      chains[chain] = cell;
      words++;
    }
  }

  private static long maskOf(long bytes) {
    long mask = 0;
    for (int at = 0; at < Long.BYTES; at++) {
      mask |= ((bytes >>> at & 1) * 0xFF) << (at * Byte.SIZE);
    }
    return mask;
  }

  /** Puts every word back as it was. */
  void undo(Crew crew) {
    if (words > 0) {
      var _ = (words < LEAST_SHARED_WORDS ? Crew.ALONE : crew).share(this, CHAINS);
      forget();
    }
  }

  @Override
  public boolean run(int chain) {
    Treaty treaty = protocol.treaty();
    for (int cell = chains[chain]; cell != NO_CELL; cell = table.link(cell)) {
      long owner = table.owner(cell);
      long key = table.keyOf(cell);
      treaty.territoryOf(key).restore(key, cell, owner & Claimant.SAVED_BYTES, table.shadow(cell));
      table.setOwner(cell, Claimant.undone(owner));
    }
    return true;
  }

  /** Lets the writes stand. */
  void forget() {
    Arrays.fill(chains, NO_CELL);
    words = 0;
  }
}
