package dev.hunch.internal.atomic;

import dev.hunch.internal.attempt.View;
import dev.hunch.internal.attempt.Views;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Longs;
import dev.hunch.internal.memory.Op;
import java.util.Arrays;

/**
 * Keeps the writes of an atomic block so that they can be undone. A write is either buffered in
 * {@link #redo}, or made in place with the old value in {@link #undo}. Once a word has a buffered
 * write, all later writes of it are buffered too, so its writes in place always come first.
 *
 * <p>A subclass supplies the <i>underlying</i> values: those that the block sees where it has not
 * written. One thread uses an instance at a time.
 */
@SuppressWarnings("ReferenceEquality") // Java arrays are told apart by identity.
abstract class BlockWrites extends Views {
  private static final int VIEWS_KEPT = 512;

  public final WriteSet redo = new WriteSet();
  final WriteSet undo = new WriteSet();

  private final Longs history = new Longs();
  private BlockView[] viewsByNumber = new BlockView[16];
  private boolean hasTooManyViews;

  /** Receives the loads that prefetch a line for the write-back, so that the JIT keeps them. */
  protected long prefetched;

  /** The underlying value of a cell, where memory held {@code loaded}. The read is tracked. */
  public abstract long fetch(BlockView view, long offset, int width, long loaded);

  /**
   * Whether this write is to be made in place. If it returns true, no other block can access the
   * cell until this one ends.
   */
  public abstract boolean claim(BlockView view, int op, long offset);

  /** The underlying value of a claimed cell, untracked. */
  long peek(BlockView view, long offset, int width) {
    return view.load(offset, width);
  }

  void store(BlockView view, int op, long offset, long operand) {
    view.store(op, offset, operand);
  }

  /**
   * Called for an access whose aliases are unknown. Only a block that runs alone can make such an
   * access safely.
   */
  abstract void meetUnknownAlias();

  final long read(BlockView view, long offset, int width, long loaded) {
    if (view.hidesAliases) {
      meetUnknownAlias();
    }
    if (view.straddles(offset, width)) {
      return readSlowly(view, offset, width, true);
    }
    int entry = newestOver(redo, view, offset, width);
    if (entry == WriteSet.NONE) {
      return fetch(view, offset, width, loaded);
    }
    if (isStoreOf(redo, entry, view, offset, width)) {
      return redo.value(entry);
    }
    long value = readSlowly(view, offset, width, true);
    // Log the result as a store. Otherwise a cell that is reduced and read alternately would replay
    // all its reductions at each read.
    if (covers(redo, entry, view, offset, width)) {
      redo.add(
          viewOf(redo, entry), Op.SET | Op.widthShift(redo.op(entry)), redo.offset(entry), value);
    }
    return value;
  }

  /**
   * Computes a cell's value by replaying the entries on its word, oldest first, over the underlying
   * value.
   */
  final long readSlowly(BlockView view, long offset, int width, boolean tracked) {
    if (view.straddles(offset, width)) {
      long value = 0;
      for (int at = 0; at < width; at++) {
        value |= (readSlowly(view, offset + at, 1, tracked) & 0xFF) << (at * Byte.SIZE);
      }
      return value;
    }
    history.truncate(0);
    for (int at = redo.newestOn(view.wordAt(offset)); at != WriteSet.NONE; at = redo.before(at)) {
      if (isSameMemory(viewOf(redo, at), view)) {
        history.add(at);
      }
    }
    long bits = 0;
    long known = 0;
    while (history.size() > 0) {
      int entry = (int) history.removeLast();
      BlockView writer = viewOf(redo, entry);
      int op = redo.op(entry);
      long at = redo.offset(entry);
      long mask = writer.maskAt(at, Op.width(op));
      if (Op.kind(op) != Op.SET) {
        bits = fillIn(bits, known, writer, at, Op.width(op), tracked);
      }
      long result = Op.apply(op, bits >>> writer.shiftAt(at), redo.value(entry));
      bits = (bits & ~mask) | (result << writer.shiftAt(at) & mask);
      known |= mask;
    }
    return fillIn(bits, known, view, offset, width, tracked) >>> view.shiftAt(offset);
  }

  private long fillIn(
      long bits, long known, BlockView view, long offset, int width, boolean tracked) {
    long missing = view.maskAt(offset, width) & ~known;
    if (missing == 0) {
      return bits;
    }
    long loaded = view.load(offset, width);
    long value = tracked ? fetch(view, offset, width, loaded) : loaded;
    return (bits & ~missing) | (value << view.shiftAt(offset) & missing);
  }

  final void write(BlockView view, int op, long offset, long operand) {
    int width = Op.width(op);
    // This load also makes a closed arena throw at the access, and not at the commit.
    prefetched = view.load(offset, width);
    if (view.straddles(offset, width)) {
      writeBytewise(view, op, offset, operand);
      return;
    }
    if (redo.newestOn(view.wordAt(offset)) == WriteSet.NONE) {
      if (claim(view, op, offset)) {
        saveOldValue(view, offset, width);
        store(view, op, offset, operand);
        return;
      }
    } else if (Op.kind(op) == Op.SET && !view.mayBeFile) {
      int entry = newestOver(redo, view, offset, width);
      if (entry >= redo.floor && isStoreOf(redo, entry, view, offset, width)) {
        redo.setValue(entry, operand);
        return;
      }
    }
    redo.add(view, op, offset, operand);
  }

  private void writeBytewise(BlockView view, int op, long offset, long operand) {
    int width = Op.width(op);
    long old = Op.kind(op) == Op.SET ? 0 : readSlowly(view, offset, width, true);
    long bits = Op.apply(op, old, operand);
    for (int at = 0; at < width; at++) {
      write(view, Op.SET | Op.BYTE, offset + at, bits >>> (at * Byte.SIZE));
    }
  }

  private void saveOldValue(BlockView view, long offset, int width) {
    int entry = newestOver(undo, view, offset, width);
    if (entry < undo.floor || !covers(undo, entry, view, offset, width)) {
      undo.add(
          view, Op.SET | Integer.numberOfTrailingZeros(width), offset, peek(view, offset, width));
    }
  }

  /** The newest entry that shares a byte with a cell. */
  private int newestOver(WriteSet log, BlockView view, long offset, int width) {
    int entry = log.newestOn(view.wordAt(offset));
    for (; entry != WriteSet.NONE; entry = log.before(entry)) {
      BlockView writer = viewOf(log, entry);
      long written = writer.maskAt(log.offset(entry), Op.width(log.op(entry)));
      if ((written & view.maskAt(offset, width)) != 0 && isSameMemory(writer, view)) {
        break;
      }
    }
    return entry;
  }

  /** Whether two views with the same word number refer to the same memory. */
  private boolean isSameMemory(BlockView writer, BlockView view) {
    if (writer.data.heapBase != view.data.heapBase) {
      return false;
    }
    if (writer.shift != view.shift) {
      // Two mappings of one file. Only a write in place shows whether the other mapping sees it.
      meetUnknownAlias();
      return false;
    }
    return true;
  }

  private boolean isStoreOf(WriteSet log, int entry, BlockView view, long offset, int width) {
    return Op.kind(log.op(entry)) == Op.SET && covers(log, entry, view, offset, width);
  }

  /** Whether an entry that overlaps a cell is exactly that cell. */
  private boolean covers(WriteSet log, int entry, BlockView view, long offset, int width) {
    return Op.width(log.op(entry)) == width
        && viewOf(log, entry).address + log.offset(entry) == view.address + offset;
  }

  protected final BlockView viewOf(CellLog log, int entry) {
    return viewsByNumber[log.viewNumber(entry)];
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
      int entry = undo.size - 1;
      try {
        store(viewOf(undo, entry), undo.op(entry), undo.offset(entry), undo.value(entry));
      } catch (IllegalStateException closed) {
        // The arena was closed after the write, so the cell is gone. The rest must still be undone.
      }
      undo.truncate(entry);
    }
  }

  /**
   * Applies the redo log to memory. The call chain is kept short, since the JIT inlines only to a
   * certain depth.
   */
  protected final void writeBack() {
    for (int entry = 0; entry < redo.size; entry++) {
      try {
        viewOf(redo, entry).store(redo.op(entry), redo.offset(entry), redo.value(entry));
      } catch (IllegalStateException closed) {
        // As in takeBack.
      }
    }
  }

  /** Empties both logs, without applying or undoing them. */
  final void clear() {
    redo.clear();
    undo.clear();
    if (hasTooManyViews) {
      hasTooManyViews = false;
      forgetViews();
      Arrays.fill(viewsByNumber, null);
    }
  }

  public BlockView newView(ArrayData data, int number) {
    return new BlockView(this, data, number);
  }

  @Override
  protected final View create(ArrayData data) {
    int number = viewCount();
    if (number == viewsByNumber.length) {
      viewsByNumber = Arrays.copyOf(viewsByNumber, 2 * number);
    }
    hasTooManyViews = number >= VIEWS_KEPT;
    viewsByNumber[number] = newView(data, number);
    return viewsByNumber[number];
  }
}
