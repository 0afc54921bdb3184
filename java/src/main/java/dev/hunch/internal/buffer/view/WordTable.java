package dev.hunch.internal.buffer.view;

import static dev.hunch.internal.memory.Cells.COPY_WORDS;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Span;

/**
 * A {@link ValueBuffer} for scattered access: a hash table of single words. It is on the Java heap,
 * since a segment's checks would make each access cost several times as much.
 */
public final class WordTable extends ValueBuffer {
  /** Returned for a cell whose bytes are not all in one plane. */
  private static final int MIXED = -1;

  private static final int DENSITY_SAMPLE = 256;
  private static final int DENSITY_LOOK_BACK = 8;

  /** A record is a word's number and then its planes. A copy is named by its first plane. */
  final HashIndex index;

  public WordTable(Span span, BufferPool pool) {
    super(span, pool);
    this.index = new HashIndex(this, COPY_WORDS, pool);
  }

  @Override
  public long read(long offset, int width, long loaded) {
    int holder = straddles(offset, width) ? MIXED : holderOf(offset, width, loaded);
    return holder == MIXED
        ? readMerging(offset, width, loaded)
        : index.records[holder] >>> shiftWithinWord(offset, width);
  }

  /**
   * The position of a cell's word in the records, adding it on the first read. Returning the value
   * instead would make the JIT merge the cases through over a hundred stack slots in the user's
   * loop.
   */
  private int holderOf(long offset, int width, long loaded) {
    int shift = shiftWithinWord(offset, width);
    long mask = Op.maskOf(width) << shift;
    int copy = index.find(offset >>> 3) + 1;
    if (copy == 0) {
      hasReads = true;
      return add(offset, loaded << shift, mask) + SEEN;
    }
    long[] words = index.records;
    long written = words[copy + WRITTEN_MARKS] & mask;
    if (written != 0) {
      return written == mask ? copy + WRITTEN : MIXED;
    }
    long seenMarks = words[copy + SEEN_MARKS];
    if ((seenMarks & mask) == 0 && seenMarks != 0) {
      words[copy + SEEN] = blend(words[copy + SEEN], loaded << shift, mask);
      words[copy + SEEN_MARKS] = seenMarks | mask;
      return copy + SEEN;
    }
    return (seenMarks & mask) == mask ? copy + SEEN : MIXED;
  }

  @Override
  public void write(int op, long offset, long operand) {
    int width = Op.width(op);
    if (Op.kind(op) == Op.SET && !straddles(offset, width)) {
      int copy = (int) copyAt(offset);
      if (width == Long.BYTES || !isDeferred(copy)) {
        long[] words = index.records;
        int shift = shiftWithinWord(offset, width);
        long mask = Op.maskOf(width) << shift;
        words[copy + WRITTEN_MARKS] |= mask;
        words[copy + WRITTEN] = blend(words[copy + WRITTEN], operand << shift, mask);
        hasStores = true;
        return;
      }
    }
    writeMerging(op, offset, operand);
  }

  @Override
  long copyAt(long offset) {
    int copy = index.find(offset >>> 3) + 1;
    return copy != 0 ? copy : add(offset, 0, 0);
  }

  private int add(long offset, long seen, long seenMarks) {
    int copy = index.add(offset >>> 3) + 1;
    long[] words = index.records;
    words[copy + WRITTEN_MARKS] = 0;
    words[copy + WRITTEN] = 0;
    words[copy + SEEN_MARKS] = seenMarks;
    words[copy + SEEN] = seen;
    return copy;
  }

  @Override
  long copy(long ordinal) {
    return ordinal * COPY_WORDS + 1;
  }

  @Override
  long offsetOf(long ordinal) {
    return index.records[(int) ordinal * COPY_WORDS] * Long.BYTES;
  }

  @Override
  long copyCount() {
    return index.size();
  }

  @Override
  long get(long copy, int plane) {
    return index.records[(int) copy + plane];
  }

  @Override
  void put(long copy, int plane, long bits) {
    index.records[(int) copy + plane] = bits;
  }

  @Override
  public int pageCount() {
    return index.size();
  }

  @Override
  boolean pagesMatch(int first, int end) {
    ArrayData data = span.data(0);
    return span.size() > 1
        ? matches(span, first, end)
        : data.cells.matches(data.segment, index.records, first, end);
  }

  @Override
  void writeBackPages(int first, int end) {
    ArrayData data = span.data(0);
    if (span.size() > 1) {
      writeBack(span, first, end);
    } else {
      data.cells.writeBack(data.segment, index.records, first, end);
    }
  }

  /**
   * Estimates from a sample: a word counts as a new page unless one of the last few words was in
   * the same page.
   */
  @Override
  public int density() {
    int sample = Math.min(pageCount(), DENSITY_SAMPLE);
    int pages = 0;
    for (int ordinal = 0; ordinal < sample; ordinal++) {
      long page = offsetOf(ordinal) / PageTable.PAGE_BYTES;
      int earlier = Math.max(0, ordinal - DENSITY_LOOK_BACK);
      while (earlier < ordinal && offsetOf(earlier) / PageTable.PAGE_BYTES != page) {
        earlier++;
      }
      pages += earlier == ordinal ? 1 : 0;
    }
    return sample / Math.max(1, pages);
  }

  @Override
  long tableBytes() {
    return index.usedBytes();
  }

  @Override
  public void clear() {
    super.clear();
    index.clear();
  }
}
