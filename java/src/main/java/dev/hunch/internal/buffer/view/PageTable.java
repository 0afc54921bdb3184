package dev.hunch.internal.buffer.view;

import dev.hunch.internal.buffer.simd.PageOps;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.buffer.view.BufferPool.Words;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Span;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * A {@link ValueBuffer} for dense access, after the page-table buffer of MUTLS (Cao and Verbrugge).
 * Pages are stored in the order of their first access. Each plane of a page is contiguous, for
 * SIMD:
 *
 * <pre>
 *   | seen | seen marks | written | written marks |
 * </pre>
 *
 * <p>The pages are in a Java array, since an access is inlined into the user's code, where a
 * segment's checks would multiply its cost. A copy is named by its position in the first plane.
 */
public final class PageTable extends ValueBuffer {
  static final int PAGE_BYTES = 512;

  private static final int PAGE_WORDS = PAGE_BYTES / Long.BYTES;
  private static final int STRIDE = PLANES * PAGE_WORDS;
  private static final int DENSITY_SAMPLE_PAGES = 16;

  private final PageOps[] opsByArray;
  private final Words slab;

  /** Its records are just page numbers, so a record's position is its page's ordinal. */
  private final HashIndex index;

  /** Replaced when it grows, which any {@link #copyAt} may cause. */
  private long[] pages;

  private long lastNumber = -1;
  private int lastPage;

  public PageTable(Span span, BufferPool pool, Simd simd) {
    super(span, pool);
    this.index = new HashIndex(this, 1, pool);
    this.slab = pool.lendWords();
    this.pages = slab.array();
    this.opsByArray = new PageOps[span.size()];
    for (int i = 0; i < span.size(); i++) {
      opsByArray[i] = simd.forPages(span.data(i).segment);
    }
  }

  @Override
  public long read(long offset, int width, long loaded) {
    if (!straddles(offset, width)) {
      int copy = find(offset);
      int shift = shiftWithinWord(offset, width);
      long mask = Op.maskOf(width) << shift;
      long[] words = pages;
      long writtenMarks = words[inPlane(copy, WRITTEN_MARKS)];
      long written = words[inPlane(copy, WRITTEN)];
      if ((writtenMarks & mask) == mask) {
        return written >>> shift;
      }
      long seenMarks = words[inPlane(copy, SEEN_MARKS)];
      long marks = writtenMarks | seenMarks;
      if ((marks & mask) == 0 && (marks != 0 || written == 0)) {
        words[copy] = blend(words[copy], loaded << shift, mask);
        words[inPlane(copy, SEEN_MARKS)] = seenMarks | mask;
        hasReads = true;
        return loaded;
      }
      if ((writtenMarks & mask) == 0 && (seenMarks & mask) == mask) {
        return words[copy] >>> shift;
      }
    }
    return readMerging(offset, width, loaded);
  }

  @Override
  public void write(int op, long offset, long operand) {
    int width = Op.width(op);
    if (Op.kind(op) == Op.SET && !straddles(offset, width)) {
      int copy = find(offset);
      if (width == Long.BYTES || !isDeferred(copy)) {
        int shift = shiftWithinWord(offset, width);
        long mask = Op.maskOf(width) << shift;
        long[] words = pages;
        words[inPlane(copy, WRITTEN_MARKS)] |= mask;
        words[inPlane(copy, WRITTEN)] =
            blend(words[inPlane(copy, WRITTEN)], operand << shift, mask);
        hasStores = true;
        return;
      }
    }
    writeMerging(op, offset, operand);
  }

  @Override
  long copyAt(long offset) {
    return find(offset);
  }

  private int find(long offset) {
    long number = offset >>> Integer.numberOfTrailingZeros(PAGE_BYTES);
    if (number != lastNumber) {
      int ordinal = index.find(number);
      lastPage = ordinal == HashIndex.ABSENT ? addPage(number) : ordinal * STRIDE;
      lastNumber = number;
    }
    return lastPage + (((int) offset >>> 3) & (PAGE_WORDS - 1));
  }

  private int addPage(long number) {
    int page = index.size() * STRIDE;
    if (page + STRIDE > pages.length) {
      if (!slab.reserve(page + (long) STRIDE, 2L * page)) {
        throw overflow();
      }
      pages = slab.array();
    }
    var _ = index.add(number);
    Arrays.fill(pages, page + PAGE_WORDS, page + STRIDE, 0);
    return page;
  }

  @Override
  long copy(long ordinal) {
    return ordinal / PAGE_WORDS * STRIDE + ordinal % PAGE_WORDS;
  }

  @Override
  long offsetOf(long ordinal) {
    return startOf((int) (ordinal / PAGE_WORDS)) + ordinal % PAGE_WORDS * Long.BYTES;
  }

  private long startOf(int page) {
    return index.records[page] * PAGE_BYTES;
  }

  @Override
  long copyCount() {
    return (long) pageCount() * PAGE_WORDS;
  }

  @Override
  long get(long copy, int plane) {
    return pages[inPlane((int) copy, plane)];
  }

  @Override
  void put(long copy, int plane, long bits) {
    pages[inPlane((int) copy, plane)] = bits;
  }

  private static int inPlane(int position, int plane) {
    return position + plane * PAGE_WORDS;
  }

  @Override
  public int pageCount() {
    return index.size();
  }

  @Override
  boolean pagesMatch(int first, int end) {
    if (!span.isInStepWithWords()) {
      return matches(span, (long) first * PAGE_WORDS, (long) end * PAGE_WORDS);
    }
    for (int array = 0; array < span.size(); array++) {
      MemorySegment memory = span.data(array).segment;
      for (int page = first; page < end; page++) {
        Part part = partOf(page, array, SEEN);
        if (part.bytes() > 0
            && !opsByArray[array].matches(
                memory,
                part.offset(),
                pages,
                part.word(),
                part.word() + PAGE_WORDS,
                part.bytes())) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  void writeBackPages(int first, int end) {
    if (!span.isInStepWithWords()) {
      writeBack(span, (long) first * PAGE_WORDS, (long) end * PAGE_WORDS);
      return;
    }
    for (int array = 0; array < span.size(); array++) {
      MemorySegment memory = span.data(array).segment;
      for (int page = first; page < end && !span.data(array).readOnly; page++) {
        Part part = partOf(page, array, WRITTEN);
        if (part.bytes() > 0) {
          opsByArray[array].writeBack(
              memory, part.offset(), pages, part.word(), part.word() + PAGE_WORDS, part.bytes());
        }
      }
    }
  }

  /**
   * The part of a page that lies in one array: its offset in the array, its first word in a plane,
   * and its length.
   */
  private record Part(long offset, int word, int bytes) {}

  private Part partOf(int page, int array, int plane) {
    ArrayData data = span.data(array);
    long start = startOf(page) - span.offsetOf(data);
    long from = Math.max(start, 0);
    int bytes = (int) Math.max(0, Math.min(start + PAGE_BYTES, data.segment.byteSize()) - from);
    return new Part(from, inPlane(page * STRIDE, plane) + (int) (from - start) / Long.BYTES, bytes);
  }

  @Override
  public int density() {
    int sample = Math.min(pageCount(), DENSITY_SAMPLE_PAGES);
    int touched = 0;
    for (int i = 0; i < sample; i++) {
      long page = (long) pageCount() * i / sample * STRIDE;
      for (long copy = page; copy < page + PAGE_WORDS; copy++) {
        touched += (marksOf(copy) | get(copy, WRITTEN)) == 0 ? 0 : 1;
      }
    }
    return touched / Math.max(1, sample);
  }

  @Override
  long tableBytes() {
    return (long) pageCount() * STRIDE * Long.BYTES + index.usedBytes();
  }

  @Override
  public void clear() {
    super.clear();
    index.clear();
    lastNumber = -1;
  }
}
