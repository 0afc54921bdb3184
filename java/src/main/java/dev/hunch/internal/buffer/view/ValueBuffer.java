package dev.hunch.internal.buffer.view;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import dev.hunch.internal.buffer.view.BufferPool.Slab;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.memory.Store;
import dev.hunch.internal.threads.WorkSharing;

/**
 * Buffers the reads and writes of one attempt on one span, exact to the byte. Each word that was
 * touched has a copy in four planes: the bytes seen, the bytes written, and marks for both. A
 * subclass says where the copies are kept.
 *
 * <p>A byte is loaded from memory once, and that value is both what the body goes on seeing and
 * what is validated. Accesses of mixed widths are merged through the marks.
 *
 * <p>A reduction on a word that is otherwise untouched needs no value, so it is <i>deferred</i>:
 * logged, and replayed at commit, where it conflicts with nothing. Such a word has no marks, and
 * keeps the first and last of its log entries in its seen and written planes. If the body then
 * touches the word, the entries are withdrawn and applied here, in order, to the value in memory.
 */
public abstract sealed class ValueBuffer extends Buffer permits PageTable, WordTable {
  static final int SEEN = 0;
  static final int SEEN_MARKS = 1;
  static final int WRITTEN = 2;
  static final int WRITTEN_MARKS = 3;
  static final int PLANES = 4;

  /** Receives each marked cell, and returns whether to continue. */
  private interface CellVisitor {
    boolean visit(long offset, int width, long bits);
  }

  final Span span;
  boolean hasReads;
  boolean hasStores;

  private final WriteLog deferred;
  private final SharedPages validation = new SharedPages.Validation(this);
  private final SharedPages writeBack = new SharedPages.WriteBack(this);

  /** For each deferred entry, the ordinal of the next one on the same word. */
  private final Slab links;

  ValueBuffer(Span span, BufferPool pool) {
    this.span = span;

    this.deferred = new WriteLog(span, pool);
    this.links = pool.lend();
  }

  /** The copy of the aligned word that holds the byte at this offset, made blank if it is new. */
  abstract long copyAt(long offset);

  /** The copy with this ordinal, in the order of storage. */
  abstract long copy(long ordinal);

  /** The offset in the span of that word. */
  abstract long offsetOf(long ordinal);

  abstract long copyCount();

  abstract long get(long copy, int plane);

  abstract void put(long copy, int plane, long bits);

  /** How many pages, which may be single words, have copies. */
  public abstract int pageCount();

  // Several threads may call the next two methods at once, for different runs of pages.

  abstract boolean pagesMatch(int first, int end);

  abstract void writeBackPages(int first, int end);

  abstract long tableBytes();

  /** About how many words the attempt touched in each dense page that it touched at all. */
  public abstract int density();

  /** The bits that the attempt sees in a cell, where memory held {@code loaded}. */
  public abstract long read(long offset, int width, long loaded);

  public abstract void write(int op, long offset, long operand);

  /** The general case of {@link #read}, for any alignment and any state of the word. */
  final long readMerging(long offset, int width, long loaded) {
    if (straddles(offset, width)) {
      int lowBytes = Long.BYTES - (int) (offset & 7);
      long low = read(offset, lowBytes, loaded) & Op.maskOf(lowBytes);
      return low
          | read(offset + lowBytes, width - lowBytes, loaded >>> (8 * lowBytes)) << (8 * lowBytes);
    }
    long copy = copyAt(offset);
    if (isDeferred(copy)) {
      applyDeferred(copy);
    }
    int shift = shiftOf(offset);
    long writtenMask = get(copy, WRITTEN_MARKS);
    long seenMask = get(copy, SEEN_MARKS);
    long seen = get(copy, SEEN);
    long fresh = Op.maskOf(width) << shift & ~(writtenMask | seenMask);
    if (fresh != 0) {
      seen = blend(seen, loaded << shift, fresh);
      put(copy, SEEN, seen);
      put(copy, SEEN_MARKS, seenMask | fresh);
      hasReads = true;
    }
    return blend(seen, get(copy, WRITTEN), writtenMask) >>> shift;
  }

  /** The general case of {@link #write}, for any alignment and any state of the word. */
  final void writeMerging(int op, long offset, long operand) {
    if (Op.kind(op) == Op.SET) {
      store(offset, Op.width(op), operand);
    } else {
      reduce(op, offset, operand);
    }
  }

  private void store(long offset, int width, long bits) {
    if (straddles(offset, width)) {
      int lowBytes = Long.BYTES - (int) (offset & 7);
      store(offset, lowBytes, bits);
      store(offset + lowBytes, width - lowBytes, bits >>> (8 * lowBytes));
      return;
    }
    long copy = copyAt(offset);
    long mask = maskInWord(offset, width);
    // A store of the whole word can ignore its deferred entries, since it is committed after them.
    if (mask != -1 && isDeferred(copy)) {
      applyDeferred(copy);
    }
    put(copy, WRITTEN, blend(get(copy, WRITTEN), bits << shiftOf(offset), mask));
    put(copy, WRITTEN_MARKS, get(copy, WRITTEN_MARKS) | mask);
    hasStores = true;
  }

  private void reduce(int op, long offset, long operand) {
    int width = Op.width(op);
    long copy = copyAt(offset);
    if (marksOf(copy) == 0 && !straddles(offset, width)) {
      defer(copy, op, offset, operand);
    } else {
      update(op, offset, operand, holds(copy, offset, width) ? 0 : span.load(offset, width));
    }
  }

  private void update(int op, long offset, long operand, long loaded) {
    int width = Op.width(op);
    store(offset, width, Op.apply(op, read(offset, width, loaded), operand));
  }

  /** Whether every byte of a cell is in the copy of the word where it starts. */
  private boolean holds(long copy, long offset, int width) {
    return !straddles(offset, width) && (maskInWord(offset, width) & ~marksOf(copy)) == 0;
  }

  final long marksOf(long copy) {
    return get(copy, SEEN_MARKS) | get(copy, WRITTEN_MARKS);
  }

  final boolean isDeferred(long copy) {
    return marksOf(copy) == 0 && get(copy, WRITTEN) != 0;
  }

  private void defer(long copy, int op, long offset, long operand) {
    int ordinal = deferred.size();
    deferred.append(op, offset, operand);
    long last = get(copy, WRITTEN) - 1;
    if (last < 0) {
      put(copy, SEEN, ordinal);
    } else {
      reserve(links, (last + 1) * Integer.BYTES).setAtIndex(JAVA_INT_UNALIGNED, last, ordinal);
    }
    put(copy, WRITTEN, ordinal + 1);
  }

  private void applyDeferred(long copy) {
    int entry = (int) get(copy, SEEN);
    long last = get(copy, WRITTEN) - 1;
    put(copy, WRITTEN, 0);
    while (true) {
      int op = deferred.op(entry);
      long offset = deferred.offset(entry);
      update(op, offset, deferred.operand(entry), span.load(offset, Op.width(op)));
      deferred.withdraw(entry);
      if (entry == last) {
        return;
      }
      entry = links.memory().getAtIndex(JAVA_INT_UNALIGNED, entry);
    }
  }

  @Override
  public final boolean matchesMemory(WorkSharing sharing) {
    return !hasReads || validation.runOn(sharing);
  }

  @Override
  public final void commit(WorkSharing sharing) {
    deferred.commit(sharing);
    if (hasStores) {
      var _ = writeBack.runOn(sharing);
    }
  }

  @Override
  public final boolean matches(Store store) {
    return matches(store, 0, copyCount());
  }

  final boolean matches(Store store, long first, long end) {
    return visitCells(
        SEEN,
        first,
        end,
        (offset, width, seen) -> ((store.load(offset, width) ^ seen) & Op.maskOf(width)) == 0);
  }

  @Override
  public final void commitTo(Store store) {
    deferred.commitTo(store);
    writeBack(store, 0, copyCount());
  }

  final void writeBack(Store store, long first, long end) {
    var _ =
        visitCells(
            WRITTEN,
            first,
            end,
            (offset, width, bits) -> {
              store.apply(Op.SET | Integer.numberOfTrailingZeros(width), offset, bits);
              return true;
            });
  }

  /** Visits the marked bytes of a plane, whose marks are the next plane. */
  private boolean visitCells(int plane, long first, long end, CellVisitor visitor) {
    // If the span has several arrays, no one of them may contain both of two neighbouring bytes.
    boolean bytewise = span.size() > 1;
    for (long ordinal = first; ordinal < end; ordinal++) {
      long copy = copy(ordinal);
      long marks = get(copy, plane + 1);
      while (marks != 0) {
        int shift = Long.numberOfTrailingZeros(marks);
        int width = bytewise ? 1 : Op.widthOfMarks(marks >>> shift);
        if (!visitor.visit(offsetOf(ordinal) + shift / 8, width, get(copy, plane) >>> shift)) {
          return false;
        }
        marks &= ~(Op.maskOf(width) << shift);
      }
    }
    return true;
  }

  @Override
  public final boolean hasWrites() {
    return hasStores || deferred.hasWrites();
  }

  @Override
  public final long usedBytes() {
    return tableBytes() + deferred.usedBytes();
  }

  @Override
  public final boolean overflowed() {
    return super.overflowed() || deferred.overflowed();
  }

  @Override
  public void clear() {
    super.clear();
    deferred.clear();
    hasReads = false;
    hasStores = false;
  }

  /** The bytes of a cell, in the word where it starts. */
  private static long maskInWord(long offset, int width) {
    return Op.maskOf(width) << shiftOf(offset);
  }

  static boolean straddles(long offset, int width) {
    return (offset & 7) + width > Long.BYTES;
  }

  static int shiftOf(long offset) {
    return (int) (offset & 7) * Byte.SIZE;
  }

  /** As {@link #shiftOf}, for a cell within one word. For a whole word the JIT sees a constant. */
  static int shiftWithinWord(long offset, int width) {
    return width == Long.BYTES ? 0 : shiftOf(offset);
  }

  static long blend(long old, long fresh, long mask) {
    return (old & ~mask) | (fresh & mask);
  }
}
