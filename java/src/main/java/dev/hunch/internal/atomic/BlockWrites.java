package dev.hunch.internal.atomic;

import dev.hunch.internal.attempt.View;
import dev.hunch.internal.attempt.Views;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Longs;
import dev.hunch.internal.memory.Op;
import java.util.Arrays;

/**
 * The writes of an atomic block, kept so that they can be taken back: each either waits in {@link
 * #redo}, or is made in place with the old value in {@link #undo}. Once a word has an entry that
 * waits, all later writes of it wait too, so the two logs never cross.
 *
 * <p>A subclass says what lies underneath. One thread uses it at a time.
 */
@SuppressWarnings("ReferenceEquality") // Java arrays are told apart by identity.
abstract class BlockWrites extends Views {
  private static final int VIEWS_KEPT = 512;

  public final WriteSet redo = new WriteSet();
  final WriteSet undo = new WriteSet();

  private final Longs history = new Longs();
  private BlockView[] accesses = new BlockView[16];
  private boolean hasTooManyViews;

  /** Makes the loads that fetch a line ahead of its write-back count for something. */
  protected long prefetched;

  /** What lies underneath a cell, where memory held {@code loaded}. The block now depends on it. */
  public abstract long fetch(BlockView access, long offset, int width, long loaded);

  /** Whether this write is to be made in place. If so, nobody else may see the cell from now on. */
  public abstract boolean claim(BlockView access, int op, long offset);

  /** What lies underneath a cell that is claimed. */
  long peek(BlockView access, long offset, int width) {
    return access.load(offset, width);
  }

  void store(BlockView access, int op, long offset, long operand) {
    access.store(op, offset, operand);
  }

  /**
   * Called for an access whose aliases cannot be told, which only a block that runs alone can make.
   */
  abstract void meetUnknownAlias();

  final long read(BlockView access, long offset, int width, long loaded) {
    if (access.hidesAliases) {
      meetUnknownAlias();
    }
    if (access.straddles(offset, width)) {
      return readSlowly(access, offset, width, true);
    }
    int entry = newestOver(redo, access, offset, width);
    if (entry == WriteSet.NONE) {
      return fetch(access, offset, width, loaded);
    }
    if (isStoreOf(redo, entry, access, offset, width)) {
      return redo.value(entry);
    }
    long value = readSlowly(access, offset, width, true);
    // Or a cell that is reduced and read in turns would be folded from the start each time.
    if (covers(redo, entry, access, offset, width)) {
      redo.add(
          accessOf(redo, entry), Op.SET | Op.widthShift(redo.op(entry)), redo.offset(entry), value);
    }
    return value;
  }

  /** Replays the entries on a cell's word, oldest first, over what lies underneath. */
  final long readSlowly(BlockView access, long offset, int width, boolean tracked) {
    if (access.straddles(offset, width)) {
      long value = 0;
      for (int at = 0; at < width; at++) {
        value |= (readSlowly(access, offset + at, 1, tracked) & 0xFF) << (at * Byte.SIZE);
      }
      return value;
    }
    history.truncate(0);
    for (int at = redo.newestOn(access.wordAt(offset)); at != WriteSet.NONE; at = redo.before(at)) {
      if (isSameMemory(accessOf(redo, at), access)) {
        history.add(at);
      }
    }
    long bits = 0;
    long known = 0;
    while (history.size() > 0) {
      int entry = (int) history.removeLast();
      BlockView writer = accessOf(redo, entry);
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
    return fillIn(bits, known, access, offset, width, tracked) >>> access.shiftAt(offset);
  }

  private long fillIn(
      long bits, long known, BlockView access, long offset, int width, boolean tracked) {
    long missing = access.maskAt(offset, width) & ~known;
    if (missing == 0) {
      return bits;
    }
    long loaded = access.load(offset, width);
    long value = tracked ? fetch(access, offset, width, loaded) : loaded;
    return (bits & ~missing) | (value << access.shiftAt(offset) & missing);
  }

  final void write(BlockView access, int op, long offset, long operand) {
    int width = Op.width(op);
    // Also what throws for a closed arena, at the access and not at the commit.
    prefetched = access.load(offset, width);
    if (access.straddles(offset, width)) {
      writeBytewise(access, op, offset, operand);
      return;
    }
    if (redo.newestOn(access.wordAt(offset)) == WriteSet.NONE) {
      if (claim(access, op, offset)) {
        saveOldValue(access, offset, width);
        store(access, op, offset, operand);
        return;
      }
    } else if (Op.kind(op) == Op.SET && !access.mayBeFile) {
      int entry = newestOver(redo, access, offset, width);
      if (entry >= redo.floor && isStoreOf(redo, entry, access, offset, width)) {
        redo.setValue(entry, operand);
        return;
      }
    }
    redo.add(access, op, offset, operand);
  }

  private void writeBytewise(BlockView access, int op, long offset, long operand) {
    int width = Op.width(op);
    long old = Op.kind(op) == Op.SET ? 0 : readSlowly(access, offset, width, true);
    long bits = Op.apply(op, old, operand);
    for (int at = 0; at < width; at++) {
      write(access, Op.SET | Op.BYTE, offset + at, bits >>> (at * Byte.SIZE));
    }
  }

  private void saveOldValue(BlockView access, long offset, int width) {
    int entry = newestOver(undo, access, offset, width);
    if (entry < undo.floor || !covers(undo, entry, access, offset, width)) {
      undo.add(
          access,
          Op.SET | Integer.numberOfTrailingZeros(width),
          offset,
          peek(access, offset, width));
    }
  }

  /** The newest entry that shares a byte with a cell. */
  private int newestOver(WriteSet log, BlockView access, long offset, int width) {
    int entry = log.newestOn(access.wordAt(offset));
    for (; entry != WriteSet.NONE; entry = log.before(entry)) {
      BlockView writer = accessOf(log, entry);
      long written = writer.maskAt(log.offset(entry), Op.width(log.op(entry)));
      if ((written & access.maskAt(offset, width)) != 0 && isSameMemory(writer, access)) {
        break;
      }
    }
    return entry;
  }

  /** For two accesses that meet in one word. */
  private boolean isSameMemory(BlockView writer, BlockView access) {
    if (writer.data.heapBase != access.data.heapBase) {
      return false;
    }
    if (writer.shift != access.shift) {
      // Two mappings of a file. Only memory knows whether a write of one shows in the other.
      meetUnknownAlias();
      return false;
    }
    return true;
  }

  private boolean isStoreOf(WriteSet log, int entry, BlockView access, long offset, int width) {
    return Op.kind(log.op(entry)) == Op.SET && covers(log, entry, access, offset, width);
  }

  /** Whether an entry that overlaps a cell is exactly that cell. */
  private boolean covers(WriteSet log, int entry, BlockView access, long offset, int width) {
    return Op.width(log.op(entry)) == width
        && accessOf(log, entry).address + log.offset(entry) == access.address + offset;
  }

  protected final BlockView accessOf(CellLog log, int entry) {
    return accesses[log.accessNumber(entry)];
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

  /** Takes back the writes of the innermost block, newest first, so the oldest value stays. */
  protected final void takeBack() {
    redo.truncate(redo.floor);
    while (undo.size > undo.floor) {
      int entry = undo.size - 1;
      try {
        store(accessOf(undo, entry), undo.op(entry), undo.offset(entry), undo.value(entry));
      } catch (IllegalStateException closed) {
        // Its arena was closed after the write, so nobody can tell. The rest must still be undone.
      }
      undo.truncate(entry);
    }
  }

  /** It has few calls between it and memory, since the JIT inlines only to a certain depth. */
  protected final void writeBack() {
    for (int entry = 0; entry < redo.size; entry++) {
      try {
        accessOf(redo, entry).store(redo.op(entry), redo.offset(entry), redo.value(entry));
      } catch (IllegalStateException closed) {
        // As in takeBack.
      }
    }
  }

  /** Forgets all writes, whatever became of them. */
  final void clear() {
    redo.clear();
    undo.clear();
    if (hasTooManyViews) {
      hasTooManyViews = false;
      forgetViews();
      Arrays.fill(accesses, null);
    }
  }

  public BlockView newAccess(ArrayData data, int number) {
    return new BlockView(this, data, number);
  }

  @Override
  protected final View create(ArrayData data) {
    int number = viewCount();
    if (number == accesses.length) {
      accesses = Arrays.copyOf(accesses, 2 * number);
    }
    hasTooManyViews = number >= VIEWS_KEPT;
    accesses[number] = newAccess(data, number);
    return accesses[number];
  }
}
