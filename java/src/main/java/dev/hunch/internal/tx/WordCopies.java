package dev.hunch.internal.tx;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.hunch.internal.memory.BufferPool;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.simd.Simd;
import java.lang.foreign.MemorySegment;

/**
 * A {@link PageTable} of single words whose every load goes through a protocol, and which shows the
 * protocol its words. They are numbered in the order of first touch.
 */
public final class WordCopies {
  public final PageTable table;

  private final PageTable.Source source;

  public WordCopies(Span span, PageTable.Source source, BufferPool pool, Simd simd) {
    this.table = new PageTable(span, source, PageTable.WORD_PAGE, pool, simd);
    this.source = source;
  }

  /** The bytes of a cell, in the word where it starts. */
  public static long maskInWord(long offset, int width) {
    return PageTable.maskOf(width) << PageTable.shiftOf(offset);
  }

  /** The bits that the attempt sees in a cell. The source is asked only if a byte has no copy. */
  public long read(long offset, int width) {
    long word = table.wordAt(offset);
    long known = table.get(word + table.seenMarks) | table.get(word + table.writtenMarks);
    boolean copied =
        !PageTable.straddles(offset, width) && (maskInWord(offset, width) & ~known) == 0;
    return table.read(offset, width, copied ? 0 : source.load(offset, width));
  }

  public int count() {
    return table.pageCount();
  }

  public long offsetOf(int word) {
    return table.offsetOf(table.page(word));
  }

  /** Whether a commit changes the word, by a store or by a deferred reduction. */
  public boolean isChanged(int word) {
    long page = table.page(word);
    return (table.get(page + table.writtenMarks) | table.get(page + table.written)) != 0;
  }

  /** The probes beyond the first that look-ups have taken since the last call. */
  public long drainCollisions() {
    long collisions = table.collisions;
    table.collisions = 0;
    return collisions;
  }

  /**
   * Looks for the copy of a word from another thread, and says whether it found one. The owner may
   * be changing, clearing or moving the table, so the answer can be anything.
   */
  public boolean glimpse(long offset, Glimpse into) {
    try {
      MemorySegment planes = table.planes;
      long page = table.findUnordered(offset / Long.BYTES, into);
      if (page < 0) {
        return false;
      }
      into.loadedMask = planes.get(JAVA_LONG_UNALIGNED, page + table.seenMarks);
      into.storedMask = planes.get(JAVA_LONG_UNALIGNED, page + table.writtenMarks);
      into.stored = planes.get(JAVA_LONG_UNALIGNED, page + table.written);
      return true;
    } catch (IllegalStateException | IndexOutOfBoundsException movedMeanwhile) {
      return false;
    }
  }
}
