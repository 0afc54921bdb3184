package dev.hunch.internal.buffer;

import static dev.hunch.internal.buffer.ValueBuffer.SEEN_MARKS;
import static dev.hunch.internal.buffer.ValueBuffer.WRITTEN;
import static dev.hunch.internal.buffer.ValueBuffer.WRITTEN_MARKS;

import dev.hunch.internal.memory.Span;

/**
 * A {@link WordTable} whose every load goes through a protocol, and which shows the protocol its
 * words. They are numbered in the order of first touch.
 */
public final class WordCopies {
  public final WordTable table;

  private final ValueBuffer.Source source;

  public WordCopies(Span span, ValueBuffer.Source source, BufferPool pool) {
    this.table = new WordTable(span, source, pool);
    this.source = source;
  }

  /** The bits that the attempt sees in a cell. The source is asked only if a byte has no copy. */
  public long read(long offset, int width) {
    boolean copied = table.holds(table.copyAt(offset), offset, width);
    return table.read(offset, width, copied ? 0 : source.load(offset, width));
  }

  public int count() {
    return table.pageCount();
  }

  public long offsetOf(int word) {
    return table.offsetOf(word);
  }

  /** Whether a commit changes the word, by a store or by a deferred reduction. */
  public boolean isChanged(int word) {
    long copy = table.copy(word);
    return (table.get(copy, WRITTEN_MARKS) | table.get(copy, WRITTEN)) != 0;
  }

  /** The probes beyond the first that look-ups have taken since the last call. */
  public long drainCollisions() {
    long collisions = table.index.collisions;
    table.index.collisions = 0;
    return collisions;
  }

  /**
   * Looks for the copy of a word from another thread, and says whether it found one. The owner may
   * be changing, clearing or moving the table, so the answer can be anything.
   */
  public boolean glimpse(long offset, Glimpse into) {
    try {
      int copy = table.index.findUnordered(offset / Long.BYTES, into) + 1;
      if (copy == 0) {
        return false;
      }
      into.loadedMask = table.get(copy, SEEN_MARKS);
      into.storedMask = table.get(copy, WRITTEN_MARKS);
      into.stored = table.get(copy, WRITTEN);
      return true;
    } catch (IndexOutOfBoundsException movedMeanwhile) {
      return false;
    }
  }
}
