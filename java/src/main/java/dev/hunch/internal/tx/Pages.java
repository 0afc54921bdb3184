package dev.hunch.internal.tx;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.hunch.internal.memory.BufferPool;
import dev.hunch.internal.memory.BufferPool.Block;
import java.lang.foreign.MemorySegment;

/**
 * The storage of a {@link PageTable}: pages in the order of first touch, and a hash index on them.
 *
 * <pre>
 *   | page number | seen | seen marks | written | written marks |
 * </pre>
 *
 * <p>Each of the four planes is one page long. A page is named by the position of its first plane.
 */
abstract class Pages extends Buffer {
  private static final int HEADER_BYTES = Long.BYTES;
  private static final int MIN_INDEX_SLOTS = 16;

  /** The index is at most a quarter full, so that a miss seldom takes a second probe. */
  private static final int SLOTS_PER_PAGE = 4;

  private static final int MAX_PAGES = 1 << 27;

  final int pageBytes;

  /** Where each plane starts, from the page. The seen bytes are at 0. */
  final int seenMarks;

  final int written;
  final int writtenMarks;

  /** Replaced when it grows, which any {@link #wordAt} may cause. */
  MemorySegment planes;

  /** Probes of the index that found another page. */
  long collisions;

  private final int pageShift;
  private final long stride;
  private final Block planeBlock;
  private final Block indexBlock;

  /** Open addressing. A slot holds a page's ordinal plus one, or 0. */
  private MemorySegment index;

  private int indexSlots;
  private int count;
  private long lastNumber = -1;
  private long lastPage;

  Pages(int pageBytes, BufferPool pool) {
    this.pageBytes = pageBytes;
    this.pageShift = Integer.numberOfTrailingZeros(pageBytes);
    this.seenMarks = pageBytes;
    this.written = 2 * pageBytes;
    this.writtenMarks = 3 * pageBytes;
    this.stride = HEADER_BYTES + 4L * pageBytes;
    this.planeBlock = pool.lend();
    this.indexBlock = pool.lend();
    this.planes = planeBlock.memory();
    this.index = indexBlock.memory();
  }

  /** The position, in the first plane, of the aligned word that holds the byte at this offset. */
  final long wordAt(long offset) {
    long number = offset >>> pageShift;
    if (number != lastNumber) {
      lastPage = find(number);
      lastNumber = number;
    }
    return lastPage + (offset & (pageBytes - Long.BYTES));
  }

  final long get(long position) {
    return planes.get(JAVA_LONG_UNALIGNED, position);
  }

  final void put(long position, long bits) {
    planes.set(JAVA_LONG_UNALIGNED, position, bits);
  }

  public final int pageCount() {
    return count;
  }

  final long page(int ordinal) {
    return ordinal * stride + HEADER_BYTES;
  }

  /** The offset in memory of a page's first byte. */
  final long offsetOf(long page) {
    return get(page - HEADER_BYTES) << pageShift;
  }

  /** Told of marked cells; returns whether to go on. */
  interface CellVisitor {
    boolean visit(long offset, int width, long bits);
  }

  /**
   * Visits the marked bytes of a plane, whose marks are the next plane, and says whether all visits
   * went on.
   *
   * @param wholeWords whether bytes may be grouped into cells of up to a word
   */
  final boolean visitCells(int plane, boolean wholeWords, CellVisitor visitor) {
    for (int ordinal = 0; ordinal < count; ordinal++) {
      long page = page(ordinal);
      for (int at = 0; at < pageBytes; ) {
        long word = page + plane + (at & -Long.BYTES);
        int shift = (at & 7) * Byte.SIZE;
        long marks = get(word + pageBytes) >>> shift;
        int width = !wholeWords ? 1 : marks == -1 ? 8 : (int) marks == -1 ? 4 : 1;
        if ((marks & 1) != 0 && !visitor.visit(offsetOf(page) + at, width, get(word) >>> shift)) {
          return false;
        }
        at = marks == 0 ? (at | 7) + 1 : at + width;
      }
    }
    return true;
  }

  private long find(long number) {
    if (count * SLOTS_PER_PAGE >= indexSlots) {
      resizeIndex(Math.max(MIN_INDEX_SLOTS, 2 * indexSlots));
    }
    for (int slot = slotOf(number); ; slot = (slot + 1) & (indexSlots - 1)) {
      int entry = index.getAtIndex(JAVA_INT_UNALIGNED, slot);
      if (entry == 0) {
        return add(number, slot);
      }
      long page = page(entry - 1);
      if (get(page - HEADER_BYTES) == number) {
        return page;
      }
      collisions++;
    }
  }

  /** A page, or -1, for a thread that races with the owner and may be misled or thrown at. */
  final long findUnordered(long number, Glimpse counter) {
    int slots = indexSlots;
    for (int step = 0; step < slots; step++) {
      counter.probes++;
      int entry = index.getAtIndex(JAVA_INT_UNALIGNED, (slotOf(number) + step) & (slots - 1));
      if (entry == 0) {
        break;
      }
      if (get(page(entry - 1) - HEADER_BYTES) == number) {
        return page(entry - 1);
      }
    }
    return -1;
  }

  private long add(long number, int slot) {
    long page = page(count);
    long end = page + 4L * pageBytes;
    if (end > planes.byteSize()) {
      planes = reserve(planeBlock, count < MAX_PAGES ? end : Long.MAX_VALUE);
    }
    put(page - HEADER_BYTES, number);
    if (pageBytes == Long.BYTES) {
      put(page + seenMarks, 0);
      put(page + written, 0);
      put(page + writtenMarks, 0);
    } else {
      zero(planes, page + seenMarks, 3 * pageBytes / Long.BYTES);
    }
    index.setAtIndex(JAVA_INT_UNALIGNED, slot, ++count);
    return page;
  }

  private int slotOf(long number) {
    return (int) ((number * 0x9E37_79B9_7F4A_7C15L) >>> Integer.SIZE) & (indexSlots - 1);
  }

  private void resizeIndex(int slots) {
    index = reserve(indexBlock, (long) slots * Integer.BYTES);
    indexSlots = slots;
    zero(index, 0, slots / 2);
    for (int ordinal = 0; ordinal < count; ordinal++) {
      int slot = slotOf(get(page(ordinal) - HEADER_BYTES));
      while (index.getAtIndex(JAVA_INT_UNALIGNED, slot) != 0) {
        slot = (slot + 1) & (slots - 1);
      }
      index.setAtIndex(JAVA_INT_UNALIGNED, slot, ordinal + 1);
    }
  }

  private static void zero(MemorySegment memory, long from, int words) {
    for (int word = 0; word < words; word++) {
      memory.set(JAVA_LONG_UNALIGNED, from + (long) word * Long.BYTES, 0);
    }
  }

  @Override
  public long usedBytes() {
    return count * (stride + SLOTS_PER_PAGE * Integer.BYTES);
  }

  @Override
  public void clear() {
    super.clear();
    if (count > 0) {
      // An index that one large chunk grew must not tax all the small ones after it.
      boolean oversized = indexSlots > MIN_INDEX_SLOTS && indexSlots / 8 > count * SLOTS_PER_PAGE;
      count = 0;
      lastNumber = -1;
      resizeIndex(oversized ? indexSlots / 2 : indexSlots);
    }
  }
}
