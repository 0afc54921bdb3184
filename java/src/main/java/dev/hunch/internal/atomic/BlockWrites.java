package dev.hunch.internal.atomic;

import static dev.hunch.internal.atomic.BlockCells.maskAt;
import static dev.hunch.internal.atomic.BlockCells.shiftAt;
import static dev.hunch.internal.atomic.BlockCells.straddles;

import dev.hunch.internal.atomic.CellLog.Entry;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.attempt.Views;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Longs;
import dev.hunch.internal.memory.Op;

/**
 * Keeps the writes of an atomic block so that they can be undone. A write is either buffered in
 * {@link #redo}, or made in place with the old value in {@link #undo}. Once a word has a buffered
 * write, all later writes of it are buffered too, so its writes in place always come first.
 *
 * <p>A subclass supplies the <i>underlying</i> values: those that the block sees where it has not
 * written. One thread uses an instance at a time.
 */
@SuppressWarnings("ReferenceEquality") // Java arrays and entries are told apart by identity.
abstract class BlockWrites extends Views {
  private static final int VIEWS_KEPT = 512;
  private static final int FIRST_REDO_ENTRIES = 64;
  private static final int FIRST_UNDO_ENTRIES = 8;

  public final WriteSet redo = new WriteSet(FIRST_REDO_ENTRIES);
  final WriteSet undo = new WriteSet(FIRST_UNDO_ENTRIES);

  private final Longs history = new Longs();
  private boolean hasTooManyViews;

  /** Receives the loads that prefetch a line for the write-back, so that the JIT keeps them. */
  protected long prefetched;

  /** The underlying value of a cell, where memory held {@code loaded}. The read is tracked. */
  public abstract long fetch(ArrayData data, long offset, int width, long loaded);

  /**
   * Whether this write is to be made in place. If it returns true, no other block can access the
   * cell until this one ends.
   */
  public abstract boolean claim(ArrayData data, int op, long offset);

  /** The underlying value of a claimed cell, untracked. */
  long peek(ArrayData data, long offset, int width) {
    return BlockCells.load(data, offset, width);
  }

  void store(ArrayData data, int op, long offset, long operand) {
    BlockCells.store(data, op, offset, operand);
  }

  /**
   * Called for an access whose aliases are unknown. Only a block that runs alone can make such an
   * access safely.
   */
  abstract void meetUnknownAlias();

  final long read(ArrayData data, long offset, int width, long loaded) {
    if (data.hidesAliases()) {
      meetUnknownAlias();
    }
    if (straddles(data, offset, width)) {
      return readSlowly(data, offset, width, true);
    }
    int newest = newestOver(redo, data, offset, width);
    if (newest == WriteSet.NONE) {
      return fetch(data, offset, width, loaded);
    }
    Entry entry = redo.get(newest);
    if (isStoreOf(entry, data, offset, width)) {
      return entry.value;
    }
    long value = readSlowly(data, offset, width, true);
    // Log the result as a store. Otherwise a cell that is reduced and read alternately would replay
    // all its reductions at each read.
    if (covers(entry, data, offset, width)) {
      redo.add(entry.data, Op.SET | Op.widthShift(entry.op()), entry.offset(), value);
    }
    return value;
  }

  /**
   * Computes a cell's value by replaying the entries on its word, oldest first, over the underlying
   * value.
   */
  final long readSlowly(ArrayData data, long offset, int width, boolean tracked) {
    if (straddles(data, offset, width)) {
      long value = 0;
      for (int at = 0; at < width; at++) {
        value |= (readSlowly(data, offset + at, 1, tracked) & 0xFF) << (at * Byte.SIZE);
      }
      return value;
    }
    history.truncate(0);
    for (int at = redo.newestOn(data, offset); at != WriteSet.NONE; at = redo.before(at)) {
      if (isSameMemory(redo.get(at).data, data)) {
        history.add(at);
      }
    }
    long bits = 0;
    long known = 0;
    while (history.size() > 0) {
      Entry entry = redo.get((int) history.removeLast());
      ArrayData writer = entry.data;
      int op = entry.op();
      long at = entry.offset();
      long mask = maskAt(writer, at, Op.width(op));
      if (Op.kind(op) != Op.SET) {
        bits = fillIn(bits, known, writer, at, Op.width(op), tracked);
      }
      long result = Op.apply(op, bits >>> shiftAt(writer, at), entry.value);
      bits = (bits & ~mask) | (result << shiftAt(writer, at) & mask);
      known |= mask;
    }
    return fillIn(bits, known, data, offset, width, tracked) >>> shiftAt(data, offset);
  }

  private long fillIn(
      long bits, long known, ArrayData data, long offset, int width, boolean tracked) {
    long missing = maskAt(data, offset, width) & ~known;
    if (missing == 0) {
      return bits;
    }
    long loaded = BlockCells.load(data, offset, width);
    long value = tracked ? fetch(data, offset, width, loaded) : loaded;
    return (bits & ~missing) | (value << shiftAt(data, offset) & missing);
  }

  final void write(ArrayData data, int op, long offset, long operand) {
    if (data.readOnly) {
      // Throws the JDK's own exception.
      data.apply(op, offset, operand);
    }
    record(data, op, offset, operand);
    // After the write, so that the write is still in the redo log, where no alias can see it, when
    // the block is abandoned.
    if (data.hidesAliases()) {
      meetUnknownAlias();
    }
  }

  private void record(ArrayData data, int op, long offset, long operand) {
    int width = Op.width(op);
    // This load also makes a closed arena throw at the access, and not at the commit.
    prefetched = BlockCells.load(data, offset, width);
    if (straddles(data, offset, width)) {
      writeBytewise(data, op, offset, operand);
      return;
    }
    if (redo.newestOn(data, offset) == WriteSet.NONE) {
      if (claim(data, op, offset)) {
        saveOldValue(data, offset, width);
        store(data, op, offset, operand);
        return;
      }
    } else if (Op.kind(op) == Op.SET && !data.backing().mayBeFile()) {
      int entry = newestOver(redo, data, offset, width);
      if (entry >= redo.floor && isStoreOf(redo.get(entry), data, offset, width)) {
        redo.get(entry).value = operand;
        return;
      }
    }
    redo.add(data, op, offset, operand);
  }

  private void writeBytewise(ArrayData data, int op, long offset, long operand) {
    int width = Op.width(op);
    long old = Op.kind(op) == Op.SET ? 0 : readSlowly(data, offset, width, true);
    long bits = Op.apply(op, old, operand);
    for (int at = 0; at < width; at++) {
      record(data, Op.SET | Op.BYTE, offset + at, bits >>> (at * Byte.SIZE));
    }
  }

  private void saveOldValue(ArrayData data, long offset, int width) {
    int entry = newestOver(undo, data, offset, width);
    if (entry < undo.floor || !covers(undo.get(entry), data, offset, width)) {
      undo.add(
          data, Op.SET | Integer.numberOfTrailingZeros(width), offset, peek(data, offset, width));
    }
  }

  /** The newest entry that shares a byte with a cell. */
  private int newestOver(WriteSet log, ArrayData data, long offset, int width) {
    int at = log.newestOn(data, offset);
    for (; at != WriteSet.NONE; at = log.before(at)) {
      Entry entry = log.get(at);
      long written = maskAt(entry.data, entry.offset(), entry.width());
      if ((written & maskAt(data, offset, width)) != 0 && isSameMemory(entry.data, data)) {
        break;
      }
    }
    return at;
  }

  /** Whether two arrays with the same word number refer to the same memory. */
  private boolean isSameMemory(ArrayData writer, ArrayData data) {
    if (writer.heapBase != data.heapBase) {
      return false;
    }
    if (writer.backing().shift != data.backing().shift) {
      // Two mappings of one file. Only a write in place shows whether the other mapping sees it.
      meetUnknownAlias();
      return false;
    }
    return true;
  }

  private static boolean isStoreOf(Entry entry, ArrayData data, long offset, int width) {
    return Op.kind(entry.op()) == Op.SET && covers(entry, data, offset, width);
  }

  /** Whether an entry that overlaps a cell is exactly that cell. */
  private static boolean covers(Entry entry, ArrayData data, long offset, int width) {
    return entry.width() == width && shiftAt(entry.data, entry.offset()) == shiftAt(data, offset);
  }

  /** Starts an inner block, and returns what {@link #leaveInner} needs. */
  final long enterInner() {
    long floors = (long) redo.floor << Integer.SIZE | undo.floor;
    redo.floor = redo.size;
    undo.floor = undo.size;
    return floors;
  }

  final void leaveInner(long floors) {
    redo.floor = (int) (floors >>> Integer.SIZE);
    undo.floor = (int) floors;
  }

  /** Undoes the writes of the innermost block, newest first, so that the oldest value remains. */
  protected final void takeBack() {
    redo.truncate(redo.floor);
    while (undo.size > undo.floor) {
      Entry entry = undo.get(undo.size - 1);
      try {
        store(entry.data, entry.op(), entry.offset(), entry.value);
      } catch (IllegalStateException closed) {
        // The arena was closed after the write, so the cell is gone. The rest must still be undone.
      }
      undo.truncate(undo.size - 1);
    }
  }

  /**
   * Applies the redo log to memory. The call chain is kept short, since the JIT inlines only to a
   * certain depth.
   */
  protected final void writeBack() {
    if (redo.isEmpty()) {
      return;
    }
    Entry last = redo.get(redo.size - 1);
    for (Entry entry = redo.get(0); ; entry = entry.next) {
      try {
        BlockCells.store(entry.data, entry.op(), entry.offset(), entry.value);
      } catch (IllegalStateException closed) {
        // As in takeBack.
      }
      if (entry == last) {
        return;
      }
    }
  }

  /** Empties both logs, without applying or undoing them. */
  final void clear() {
    redo.clear();
    if (!undo.isEmpty()) {
      undo.clear();
    }
    if (hasTooManyViews) {
      hasTooManyViews = false;
      forgetViews();
    }
  }

  @Override
  protected final View create(ArrayData data) {
    hasTooManyViews = viewCount() >= VIEWS_KEPT;
    return new BlockView(this, data);
  }
}
