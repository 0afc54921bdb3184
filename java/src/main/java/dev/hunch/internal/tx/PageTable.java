package dev.hunch.internal.tx;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.hunch.internal.memory.BufferPool;
import dev.hunch.internal.memory.BufferPool.Block;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.simd.PageOps;
import dev.hunch.internal.simd.Simd;
import java.lang.foreign.MemorySegment;

/**
 * A {@link ValueBuffer} for dense access, after the page-table buffer of MUTLS (Cao and Verbrugge).
 * Pages are off-heap, in the order of first touch, each plane in one piece for the vector unit:
 *
 * <pre>
 *   | seen | seen marks | written | written marks |
 * </pre>
 *
 * <p>A copy is named by its position in the first plane.
 */
public final class PageTable extends ValueBuffer {
  static final int PAGE_BYTES = 512;

  private static final int PAGE_WORDS = PAGE_BYTES / Long.BYTES;
  private static final long STRIDE = PLANES * PAGE_BYTES;
  private static final int DENSITY_SAMPLE_PAGES = 16;

  private final PageOps[] opsByRegion;
  private final Block block;

  /** Of page numbers alone, so a record's position is its page's ordinal. */
  private final HashIndex index;

  /** Replaced when it grows, which any {@link #copyAt} may cause. */
  private MemorySegment pages;

  private long lastNumber = -1;
  private long lastPage;

  public PageTable(Span span, BufferPool pool, Simd simd) {
    super(span, span::load, pool);
    this.index = new HashIndex(this, 1, pool);
    this.block = pool.lend();
    this.pages = block.memory();
    this.opsByRegion = new PageOps[span.size()];
    for (int i = 0; i < span.size(); i++) {
      opsByRegion[i] = simd.forPages(span.region(i).segment);
    }
  }

  @Override
  public long read(long offset, int width, long loaded) {
    if (width == Long.BYTES && (offset & 7) == 0) {
      long copy = copyAt(offset);
      long writtenMarks = get(copy, WRITTEN_MARKS);
      long written = get(copy, WRITTEN);
      if (writtenMarks == -1) {
        return written;
      }
      long seenMarks = get(copy, SEEN_MARKS);
      if ((writtenMarks | written | seenMarks) == 0) {
        put(copy, SEEN, loaded);
        put(copy, SEEN_MARKS, -1);
        hasReads = true;
        return loaded;
      }
      if (writtenMarks == 0 && seenMarks == -1) {
        return get(copy, SEEN);
      }
    }
    return readMerging(offset, width, loaded);
  }

  @Override
  public void write(int op, long offset, long operand) {
    if (Op.kind(op) == Op.SET && Op.width(op) == Long.BYTES && (offset & 7) == 0) {
      long copy = copyAt(offset);
      put(copy, WRITTEN, operand);
      put(copy, WRITTEN_MARKS, -1);
      hasStores = true;
    } else {
      writeMerging(op, offset, operand);
    }
  }

  @Override
  long copyAt(long offset) {
    long number = offset >>> Integer.numberOfTrailingZeros(PAGE_BYTES);
    if (number != lastNumber) {
      int ordinal = index.find(number);
      lastPage = ordinal == HashIndex.ABSENT ? addPage(number) : ordinal * STRIDE;
      lastNumber = number;
    }
    return lastPage + (offset & (PAGE_BYTES - Long.BYTES));
  }

  private long addPage(long number) {
    long page = index.size() * STRIDE;
    if (page + STRIDE > pages.byteSize()) {
      pages = reserve(block, page + STRIDE);
    }
    var _ = index.add(number);
    MemorySegment memory = pages;
    for (int word = PAGE_WORDS; word < PLANES * PAGE_WORDS; word++) {
      memory.set(JAVA_LONG_UNALIGNED, page + (long) word * Long.BYTES, 0);
    }
    return page;
  }

  @Override
  long copy(long ordinal) {
    return ordinal / PAGE_WORDS * STRIDE + ordinal % PAGE_WORDS * Long.BYTES;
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
    return pages.get(JAVA_LONG_UNALIGNED, inPlane(copy, plane));
  }

  @Override
  void put(long copy, int plane, long bits) {
    pages.set(JAVA_LONG_UNALIGNED, inPlane(copy, plane), bits);
  }

  private static long inPlane(long position, int plane) {
    return position + (long) plane * PAGE_BYTES;
  }

  @Override
  public int pageCount() {
    return index.size();
  }

  @Override
  boolean visitPages(int first, int end, boolean writeBack) {
    for (int i = 0; i < span.size(); i++) {
      boolean skipped = writeBack && span.region(i).segment.isReadOnly();
      if (!skipped && !visitInRegion(i, first, end, writeBack)) {
        return false;
      }
    }
    return true;
  }

  private boolean visitInRegion(int regionIndex, int first, int end, boolean writeBack) {
    Region region = span.region(regionIndex);
    MemorySegment memory = region.segment;
    PageOps ops = opsByRegion[regionIndex];
    long regionStart = span.offsetOf(region);
    for (int page = first; page < end; page++) {
      long start = startOf(page) - regionStart;
      long from = Math.max(start, 0);
      int bytes = (int) Math.max(0, Math.min(start + PAGE_BYTES, memory.byteSize()) - from);
      long at = page * STRIDE + from - start;
      if (bytes == 0) {
        continue;
      }
      if (writeBack) {
        ops.writeBack(memory, from, pages, inPlane(at, WRITTEN), inPlane(at, WRITTEN_MARKS), bytes);
      } else if (!ops.matches(memory, from, pages, at, inPlane(at, SEEN_MARKS), bytes)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int density() {
    int sample = Math.min(pageCount(), DENSITY_SAMPLE_PAGES);
    int touched = 0;
    for (int i = 0; i < sample; i++) {
      long page = (long) pageCount() * i / sample * STRIDE;
      for (long copy = page; copy < page + PAGE_BYTES; copy += Long.BYTES) {
        touched += (marksOf(copy) | get(copy, WRITTEN)) == 0 ? 0 : 1;
      }
    }
    return touched / Math.max(1, sample);
  }

  @Override
  long tableBytes() {
    return pageCount() * STRIDE + index.usedBytes();
  }

  @Override
  public void clear() {
    super.clear();
    index.clear();
    lastNumber = -1;
  }
}
