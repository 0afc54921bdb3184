package dev.hunch.internal.tx;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import dev.hunch.internal.memory.BufferPool;
import dev.hunch.internal.memory.BufferPool.Block;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.memory.Store;
import dev.hunch.internal.simd.PageOps;
import dev.hunch.internal.simd.Simd;

/**
 * The reads and writes of one attempt on one span, exact to the byte, after the page-table buffer
 * of MUTLS (Cao and Verbrugge). With pages of one word it is a hash table, for scattered access.
 *
 * <p>A byte is loaded from memory once, and that value is both what the body goes on seeing and
 * what is validated. Accesses of mixed widths are merged through the marks.
 *
 * <p>A reduction on a word that is otherwise untouched needs no value, so it is <i>deferred</i>:
 * logged, and replayed at commit, where it conflicts with nothing. Such a word has no marks, and
 * keeps the first and last of its log entries in its seen and written planes. If the body then
 * touches the word, the entries are withdrawn and applied here, in order, to the value in memory.
 */
public final class PageTable extends Pages {
  public static final int WORD_PAGE = Long.BYTES;
  public static final int DENSE_PAGE = 512;

  /** Where a reduction that cannot be deferred gets the value that it needs. */
  public interface Source {
    long load(long offset, int width);
  }

  private final Span span;
  private final Source source;
  private final PageOps[] opsByRegion;
  private final WriteLog deferred;
  private final SharedPages shared = new SharedPages(this);

  /** For each deferred entry, the ordinal of the next one on the same word. */
  private final Block links;

  private int touchedWords;
  private boolean hasReads;
  private boolean hasStores;

  public PageTable(Span span, int pageBytes, BufferPool pool, Simd simd) {
    this(span, span::load, pageBytes, pool, simd);
  }

  PageTable(Span span, Source source, int pageBytes, BufferPool pool, Simd simd) {
    super(pageBytes, pool);
    this.span = span;
    this.source = source;
    this.deferred = new WriteLog(span, pool);
    this.links = pool.lend();
    this.opsByRegion = new PageOps[span.size()];
    for (int i = 0; i < span.size(); i++) {
      var memory = span.region(i).segment;
      opsByRegion[i] = pageBytes == WORD_PAGE ? Simd.scalar(memory) : simd.forPages(memory);
    }
  }

  /** The bits that the attempt sees in a cell, where memory held {@code loaded}. */
  public long read(long offset, int width, long loaded) {
    int shift = shiftOf(offset);
    if (straddles(offset, width)) {
      return readStraddling(offset, width, loaded);
    }
    long word = wordAt(offset);
    long writtenMask = get(word + writtenMarks);
    long seenMask = get(word + seenMarks);
    long value = get(word + written);
    if ((writtenMask | seenMask) == 0) {
      if (value != 0) {
        applyDeferred(word);
        return read(offset, width, loaded);
      }
      touchedWords++;
    }
    long seen = get(word);
    long fresh = maskOf(width) << shift & ~(writtenMask | seenMask);
    if (fresh != 0) {
      seen = blend(seen, loaded << shift, fresh);
      put(word, seen);
      put(word + seenMarks, seenMask | fresh);
      hasReads = true;
    }
    return blend(seen, value, writtenMask) >>> shift;
  }

  public void write(int op, long offset, long operand) {
    if (Op.kind(op) == Op.SET) {
      store(offset, Op.width(op), operand);
    } else {
      reduce(op, offset, operand);
    }
  }

  private void store(long offset, int width, long bits) {
    int shift = shiftOf(offset);
    if (straddles(offset, width)) {
      storeStraddling(offset, width, bits);
      return;
    }
    long word = wordAt(offset);
    long mask = maskOf(width) << shift;
    if ((get(word + writtenMarks) | get(word + seenMarks)) == 0) {
      // A store of the whole word needs nothing of its deferred entries: it lands after them.
      if (mask != -1 && get(word + written) != 0) {
        applyDeferred(word);
      } else {
        touchedWords++;
      }
    }
    put(word + written, blend(get(word + written), bits << shift, mask));
    put(word + writtenMarks, get(word + writtenMarks) | mask);
    hasStores = true;
  }

  private void reduce(int op, long offset, long operand) {
    int width = Op.width(op);
    long word = wordAt(offset);
    long known = get(word + writtenMarks) | get(word + seenMarks);
    boolean inOneWord = !straddles(offset, width);
    if (known == 0 && inOneWord) {
      defer(word, op, offset, operand);
      return;
    }
    boolean buffered = inOneWord && (maskOf(width) << shiftOf(offset) & ~known) == 0;
    update(op, offset, operand, buffered ? 0 : source.load(offset, width));
  }

  private void update(int op, long offset, long operand, long loaded) {
    int width = Op.width(op);
    store(offset, width, Op.apply(op, read(offset, width, loaded), operand));
  }

  private void defer(long word, int op, long offset, long operand) {
    int ordinal = deferred.size();
    deferred.append(op, offset, operand);
    long last = get(word + written) - 1;
    if (last < 0) {
      put(word, ordinal);
      touchedWords++;
    } else {
      reserve(links, (last + 1) * Integer.BYTES).setAtIndex(JAVA_INT_UNALIGNED, last, ordinal);
    }
    put(word + written, ordinal + 1);
  }

  private void applyDeferred(long word) {
    int entry = (int) get(word);
    long last = get(word + written) - 1;
    put(word + written, 0);
    touchedWords--;
    while (true) {
      int op = deferred.op(entry);
      long offset = deferred.offset(entry);
      update(op, offset, deferred.operand(entry), source.load(offset, Op.width(op)));
      deferred.withdraw(entry);
      if (entry == last) {
        return;
      }
      entry = links.memory().getAtIndex(JAVA_INT_UNALIGNED, entry);
    }
  }

  private long readStraddling(long offset, int width, long loaded) {
    int head = Long.BYTES - (int) (offset & 7);
    long low = read(offset, head, loaded) & maskOf(head);
    return low | read(offset + head, width - head, loaded >>> (8 * head)) << (8 * head);
  }

  private void storeStraddling(long offset, int width, long bits) {
    int head = Long.BYTES - (int) (offset & 7);
    store(offset, head, bits);
    store(offset + head, width - head, bits >>> (8 * head));
  }

  @Override
  public boolean matchesMemory() {
    return matchesMemory(Crew.ALONE);
  }

  @Override
  public boolean matchesMemory(Crew crew) {
    return !hasReads || visitPages(crew, false);
  }

  @Override
  public void commit() {
    commit(Crew.ALONE);
  }

  @Override
  public void commit(Crew crew) {
    deferred.commit();
    if (hasStores) {
      visitPages(crew, true);
    }
  }

  // With several regions, two neighbouring cells may not lie in any one of them together.

  @Override
  public boolean matches(Store store) {
    return visitCells(
        0,
        span.size() == 1,
        (offset, width, seen) -> ((store.load(offset, width) ^ seen) & maskOf(width)) == 0);
  }

  @Override
  public void commitTo(Store store) {
    deferred.commitTo(store);
    var _ =
        visitCells(
            written,
            span.size() == 1,
            (offset, width, bits) -> {
              store.apply(Op.SET | Integer.numberOfTrailingZeros(width), offset, bits);
              return true;
            });
  }

  private boolean visitPages(Crew crew, boolean writeBack) {
    return super.usedBytes() < SharedPages.LEAST_BYTES
        ? visitPages(0, pageCount(), writeBack)
        : shared.visit(crew, writeBack);
  }

  /** Validates, or writes back, a run of pages. Threads may do different runs at once. */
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
    PageOps ops = opsByRegion[regionIndex];
    long regionStart = span.offsetOf(region);
    long regionBytes = region.segment.byteSize();
    for (int ordinal = first; ordinal < end; ordinal++) {
      long page = page(ordinal);
      long start = offsetOf(page) - regionStart;
      long from = Math.max(start, 0);
      long bytes = Math.min(start + pageBytes, regionBytes) - from;
      long at = page + from - start;
      if (bytes <= 0) {
        continue;
      }
      if (writeBack) {
        ops.writeBack(region.segment, from, planes, at + written, at + writtenMarks, (int) bytes);
      } else if (!ops.matches(region.segment, from, planes, at, at + seenMarks, (int) bytes)) {
        return false;
      }
    }
    return true;
  }

  /** About how many words the attempt touched in each dense page that it touched at all. */
  public int density() {
    if (pageBytes != WORD_PAGE) {
      return touchedWords / Math.max(1, pageCount());
    }
    // Count a dense page as new unless one of the last few words was in it.
    int lookBack = 8;
    int sample = Math.min(pageCount(), 256);
    int densePages = 0;
    for (int ordinal = 0; ordinal < sample; ordinal++) {
      long densePage = offsetOf(page(ordinal)) / DENSE_PAGE;
      int earlier = Math.max(0, ordinal - lookBack);
      while (earlier < ordinal && offsetOf(page(earlier)) / DENSE_PAGE != densePage) {
        earlier++;
      }
      densePages += earlier == ordinal ? 1 : 0;
    }
    return sample / Math.max(1, densePages);
  }

  @Override
  public boolean hasWrites() {
    return hasStores || deferred.hasWrites();
  }

  @Override
  public long usedBytes() {
    return super.usedBytes() + deferred.usedBytes();
  }

  @Override
  public boolean overflowed() {
    return super.overflowed() || deferred.overflowed();
  }

  @Override
  public void clear() {
    super.clear();
    deferred.clear();
    touchedWords = 0;
    hasReads = false;
    hasStores = false;
  }

  static boolean straddles(long offset, int width) {
    return (offset & 7) + width > Long.BYTES;
  }

  static int shiftOf(long offset) {
    return (int) (offset & 7) * Byte.SIZE;
  }

  static long maskOf(int width) {
    return -1L >>> (Long.SIZE - Byte.SIZE * width);
  }

  private static long blend(long old, long fresh, long mask) {
    return (old & ~mask) | (fresh & mask);
  }
}
