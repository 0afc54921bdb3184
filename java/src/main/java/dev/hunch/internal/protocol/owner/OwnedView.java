package dev.hunch.internal.protocol.owner;

import static dev.hunch.internal.protocol.owner.OwnerTable.NO_CELL;
import static dev.hunch.internal.protocol.owner.OwnerTable.WORDS_PER_LINE;

import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.Region;

/** A view that claims the words of a cell before it goes to memory. */
abstract class OwnedView extends View {
  private final Territory territory;
  private final Claimant claimant;
  private final OwnerTable table;
  private final long start;
  private final int wordShift;

  // The line last used, which is good only under the ticket that it was found with.
  private long lastKey;
  private long lastTicket;
  private int lastLine;

  OwnedView(Region region, Territory territory, Claimant claimant, OwnerTable table) {
    super(region, false);
    this.territory = territory;
    this.claimant = claimant;
    this.table = table;
    this.start = territory.group.span.offsetOf(region);
    this.wordShift = territory.wordShift;
  }

  /** Claims the one or two words of a cell, and says whether it could. */
  final boolean claim(long offset, int width, boolean write) {
    return claimWord(offset, write) != NO_CELL
        && (!straddles(offset, width) || claimWord(offset + width - 1, write) != NO_CELL);
  }

  /** Claims the word that holds a byte. Returns its cell in the table, or {@code NO_CELL}. */
  final int claimWord(long offset, boolean write) {
    long word = (start + offset) >>> wordShift;
    long key = territory.keyOf(word);
    if (key != lastKey || claimant.ticket() != lastTicket) {
      int line = table.lineOf(key);
      if (line == NO_CELL) {
        return NO_CELL;
      }
      lastLine = line;
      lastKey = key;
      lastTicket = claimant.ticket();
    }
    int cell = lastLine + ((int) word & (WORDS_PER_LINE - 1));
    if (claimant.claim(cell, write)) {
      return cell;
    }
    territory.group.members.getFirst().contested = true;
    return NO_CELL;
  }

  final int positionInWord(long offset) {
    return (int) (start + offset) & ((1 << wordShift) - 1);
  }

  final boolean straddles(long offset, int width) {
    return positionInWord(offset) + width > 1 << wordShift;
  }
}
